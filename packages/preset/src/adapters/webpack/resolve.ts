import path from 'node:path';
import { EXTERNAL, type Host } from '../host';

interface Created {
  module?: { resource?: string; type?: string; externalType?: string };
  fileDependencies?: Iterable<string>;
  missingDependencies?: Iterable<string>;
}

/** The little that we need of a loader's `this`. Turbopack has neither a compiler nor a compilation to speak of. */
export interface ResolvingContext {
  getResolve(options: object): (folder: string, specifier: string) => Promise<string | false>;
  addDependency(file: string): void;
  addMissingDependency(file: string): void;
  _module?: { layer?: string | null; type?: string; resolveOptions?: object };
  _compiler?: {
    name?: string;
    rspack?: unknown;
    options?: { externals?: unknown; plugins?: ({ name?: string; _args?: unknown[] } | undefined)[] };
    webpack?: { dependencies?: { HarmonyImportDependency?: new (request: string, order: number) => object } };
  };
  _compilation?: {
    params?: { normalModuleFactory: { create(data: object, done: (error: unknown, created?: Created) => void): void } };
  };
}

/** Each question also makes the file depend on what its answer rests on. */
export function resolverOf(context: ResolvingContext): Host['resolve'] {
  const resolve = fileResolverOf(context);
  // `loader!./file` means what the loader makes of that file.
  return (specifier, from) => (specifier.includes('!') ? EXTERNAL + specifier : resolve(specifier, from));
}

function fileResolverOf(context: ResolvingContext): Host['resolve'] {
  const Dependency = !context._compiler?.rspack && context._compiler?.webpack?.dependencies?.HarmonyImportDependency;
  const factory = context._compilation?.params?.normalModuleFactory;
  if (!Dependency || !factory) return (specifier, from) => askResolver(context, specifier, from);

  // The factory also knows the externals, and the plugins that swap or share a module.
  return (specifier, from) =>
    new Promise((resolve) => {
      const contextInfo = { issuer: from, issuerLayer: context._module?.layer, compiler: context._compiler!.name };
      const data = {
        context: path.dirname(from),
        contextInfo,
        dependencies: [new Dependency(specifier, 0)],
        // A rule can have its own, as Next's has for server components.
        resolveOptions: { ...context._module?.resolveOptions, fullySpecified: false },
      };
      factory.create(data, (error, { module, fileDependencies = [], missingDependencies = [] } = {}) => {
        for (const file of fileDependencies) if (file.endsWith('.json')) context.addDependency(file);
        for (const file of missingDependencies) context.addMissingDependency(file);
        if (error || !module) resolve(undefined);
        else
          resolve(
            module.resource && module.type?.startsWith('javascript/')
              ? module.resource
              : EXTERNAL + (module.resource ?? specifier),
          );
      });
    });
}

async function askResolver(context: ResolvingContext, specifier: string, from: string): Promise<string | undefined> {
  const { externals, plugins = [] } = context._compiler?.options ?? {};
  try {
    if (
      await isExternal(externals, {
        request: specifier,
        context: path.dirname(from),
        contextInfo: { issuer: from },
        dependencyType: 'esm',
        getResolve: (options: object) => context.getResolve(options),
      })
    )
      return EXTERNAL + specifier;
    const file = await context.getResolve({ dependencyType: 'esm', fullySpecified: false })(
      path.dirname(from),
      specifier,
    );
    const isSwapped = plugins.some((plugin) => {
      const [pattern] = plugin?.name === 'NormalModuleReplacementPlugin' ? (plugin._args ?? []) : [];
      return pattern instanceof RegExp && [specifier, file || ''].some((text) => text.search(pattern) >= 0);
    });
    return file && !isSwapped ? file : EXTERNAL + specifier;
  } catch {
    // The bundler reports it when it comes to that import.
    return undefined;
  }
}

async function isExternal(externals: unknown, data: { request: string } & Record<string, unknown>): Promise<boolean> {
  if (Array.isArray(externals))
    return (await Promise.all(externals.map((each) => isExternal(each, data)))).includes(true);
  if (externals instanceof RegExp) return data.request.search(externals) >= 0;
  if (typeof externals === 'object' && externals !== null)
    return !!(externals as Record<string, unknown>)[data.request];
  if (typeof externals !== 'function') return externals === data.request;
  if (externals.length < 2) return !!(await externals(data));
  return new Promise((resolve) => externals(data, (error: unknown, result: unknown) => resolve(!!(error || result))));
}
