// Tells whether Rspack replaces the file that its resolver finds: with an external, a shared module, or another file.
import path from 'node:path';
import type { Callback, Compiler, Context, Module } from '../context';

/**
 * The description of a plugin that runs in Rust.
 * All plugins for externals, sharing and federation are built from these.
 */
interface Builtin {
  name: string;
  options: {
    externals?: unknown[];
    consumes?: { key: string; request?: string }[];
    remotes?: { key: string }[];
    resourceRegExp?: RegExp;
    checkResource?: unknown;
  };
}

interface Factory {
  hooks: Record<string, { promise(data: object): Promise<unknown> } | undefined>;
}

interface ResolveData {
  request: string;
  context: string;
  contextInfo: { issuer: string; issuerLayer?: string | null };
  dependencyType: 'esm';
}

/** Early versions of Rspack 1 call this option `dependencyCategory`. */
export const FOR_IMPORT = { dependencyType: 'esm', dependencyCategory: 'esm' };

export async function isReplaced(context: Context, specifier: string, issuer: Module, file = ''): Promise<boolean> {
  const compiler = context._compiler as Compiler & { __internal__builtinPlugins?: Builtin[] };
  const builtins = compiler.__internal__builtinPlugins;
  if (!builtins) return true;
  const importData: ResolveData = {
    request: specifier,
    context: path.dirname(issuer.id),
    contextInfo: { issuer: issuer.id, issuerLayer: issuer.layer },
    dependencyType: 'esm',
  };

  const isShared = async (key: string): Promise<boolean> => {
    if (key === specifier || (key.endsWith('/') && specifier.startsWith(key))) return true;
    if (!key.startsWith('.') && !path.isAbsolute(key)) return false;
    return file === (await context.getResolve(FOR_IMPORT)(compiler.context, key).catch(String));
  };
  const replaces = async ({ name, options }: Builtin): Promise<boolean> => {
    const { externals = [], consumes = [], remotes = [], resourceRegExp, checkResource } = options ?? {};
    switch (name) {
      case 'ExternalsPlugin':
        return some(externals, (item) =>
          isExternal(typeof item === 'function' ? unwrap(item, context) : item, forExternals),
        );
      case 'ConsumeSharedPlugin':
        return some(consumes, ({ key, request = key }) => isShared(request));
      case 'ContainerReferencePlugin':
        return remotes.some(({ key }) => `${specifier}/`.startsWith(`${key}/`));
      case 'NormalModuleReplacementPlugin':
        return [specifier, file].some((text) => text.search(resourceRegExp!) >= 0);
      case 'IgnorePlugin':
        if (typeof checkResource === 'function' && checkResource(specifier, importData.context)) return true;
        return !!resourceRegExp && specifier.search(resourceRegExp) >= 0;
      case 'DllReferenceAgencyPlugin':
        return isInDll(options as Dll, specifier, file, compiler.context);
      default:
        return false;
    }
  };
  const forExternals = { ...importData, getResolve: (options: object) => context.getResolve(options) };
  return (
    (await isExternal(compiler.options.externals, forExternals)) ||
    (await some(builtins, replaces)) ||
    isRedirected(context._compilation!.params!.normalModuleFactory as Factory, importData, file)
  );
}

async function some<T>(items: T[], test: (item: T) => Promise<boolean>): Promise<boolean> {
  return (await Promise.all(items.map(test))).includes(true);
}

async function isExternal(externals: unknown, data: ResolveData): Promise<boolean> {
  if (Array.isArray(externals)) return some(externals, (each) => isExternal(each, data));
  if (externals instanceof RegExp) return data.request.search(externals) >= 0;
  if (typeof externals === 'object' && externals !== null) {
    const { values = externals, byLayer } = externals as { values?: object; byLayer?: Record<string, unknown> };
    const layered = byLayer?.[data.contextInfo.issuerLayer ?? 'null'];
    return !!(values as Record<string, unknown>)[data.request] || isExternal(layered, data);
  }
  if (typeof externals !== 'function') return externals === data.request;
  if (externals.length < 2) return !!(await externals(data));
  return new Promise((resolve) => externals(data, (error: unknown, result: unknown) => resolve(!!(error || result))));
}

/** Undoes the wrapping that Rspack gives a function for externals. */
function unwrap(wrapped: CallableFunction, context: Context): (data: ResolveData) => Promise<unknown> {
  const getResolve = () => (folder: string, request: string, done: Callback<string>) =>
    context
      .getResolve(FOR_IMPORT)(folder, request)
      .then((file) => done(null, file ? JSON.stringify({ path: file, query: '', fragment: '' }) : undefined), done);
  return async (data) =>
    (await (wrapped as (data: object) => Promise<{ result?: unknown }>)({ ...data, data: () => data, getResolve }))
      .result;
}

interface Dll {
  context?: string;
  scope?: string;
  content?: object;
  manifest?: { content: object };
}

function isInDll({ context, scope, content, manifest }: Dll, specifier: string, file: string, root: string): boolean {
  if (scope) return specifier.startsWith(`${scope}/`);
  return Object.keys(content ?? manifest?.content ?? {}).some((key) => path.resolve(context ?? root, key) === file);
}

/** Calls the hooks of the JavaScript plugins, which redirect an import by changing the data that they are given. */
async function isRedirected({ hooks }: Factory, importData: ResolveData, file: string): Promise<boolean> {
  for (const name of ['beforeResolve', 'factorize', 'resolve', ...(file ? ['afterResolve'] : [])]) {
    const createData = { request: file, userRequest: file, resource: file };
    const data = {
      ...importData,
      fileDependencies: [],
      missingDependencies: [],
      contextDependencies: [],
      createData: name === 'afterResolve' ? createData : undefined,
    };
    const isIgnored = (await hooks[name]?.promise(data)) === false;
    if (isIgnored || data.request !== importData.request || data.context !== importData.context) return true;
    if (data.createData && (data.createData.resource !== file || data.createData.request !== file)) return true;
  }
  return false;
}
