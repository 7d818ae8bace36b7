// Resolves an import through webpack's module factory. That applies the rules, the externals, and the plugins that
// replace or share modules.
import path from 'node:path';
import { EXTERNAL } from '../host';
import type { Callback, Compilation, HostModule, Loader, Locate, Watcher } from './context';

interface Created {
  module?: HostModule & { identifier(): string; loaders?: Loader[]; factoryMeta?: { sideEffectFree?: boolean } };
  fileDependencies?: Iterable<string>;
  missingDependencies?: Iterable<string>;
}

interface Factory {
  create(data: object, done: Callback<Created>): void;
}

/** Each call also makes `watcher` depend on the files that decided the result. */
export function webpackLocator({ compiler, params }: Compilation, watcher?: Watcher): Locate {
  const factory = params!.normalModuleFactory as Factory;
  // Imitates the dependency of an `import`, since not every version of webpack exports its class.
  const importOf = (specifier: string): object =>
    Object.defineProperties(new compiler.webpack!.dependencies.ModuleDependency(specifier), {
      type: { value: 'harmony side effect evaluation' },
      category: { value: 'esm' },
    });

  return (specifier, issuer) =>
    new Promise((resolve) => {
      const data = {
        context: path.dirname(issuer.id),
        contextInfo: { issuer: issuer.id, issuerLayer: issuer.layer, compiler: compiler.name },
        dependencies: [importOf(specifier)],
        resolveOptions: issuer.resolveOptions,
      };
      factory.create(data, (error, { module, fileDependencies = [], missingDependencies = [] } = {}) => {
        for (const file of fileDependencies) if (file.endsWith('.json')) watcher?.addDependency(file);
        for (const file of missingDependencies) watcher?.addMissingDependency(file);
        if (error || !module) return resolve(undefined);
        const { resource, type, loaders = [], layer, resolveOptions, factoryMeta } = module;
        const id = resource && type?.startsWith('javascript/') ? resource : EXTERNAL + module.identifier();
        resolve({ id, loaders, layer, resolveOptions, mayBeDropped: factoryMeta?.sideEffectFree });
      });
    });
}
