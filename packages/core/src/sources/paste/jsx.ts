import type { Skip } from '../../report/catalogue';
import type { CompiledSource } from '../compiled-source';
import type { Imports } from '../imports';
import type { NewImports } from './new-imports';

/** Gives a skip unless the importer compiles JSX as the source does. It adds the import of `React` if one is needed. */
export function admitJsx(module: CompiledSource, imports: Imports, added: NewImports): Skip | undefined {
  const { engine, importer } = imports;
  const { file } = module.source;
  const { graph } = importer.sources;
  const tied = (reason: string): Skip => ({ code: 'TIED_TO_FILE', detail: `in ${file} it has JSX, and ${reason}` });

  if (engine.resolution.jsxFactories.length === 0) return tied('this file is not compiled as JSX');
  if (engine.jsx.pragmas !== module.engine.jsx.pragmas) return tied('the two files have different `@jsx` comments');
  if (engine.toolchain.lazyJsx !== module.engine.toolchain.lazyJsx)
    return { ...tied('the two files may have different JSX compilers'), atMost: 'warn' };
  if (graph.packageOf(file) !== graph.packageOf(importer.file))
    return tied('another package may compile JSX its own way');
  // The automatic runtime imports what it needs by itself.
  if (engine.jsx.keyLast) return undefined;

  for (const factory of new Set(engine.resolution.jsxFactories)) {
    if (!module.engine.resolution.topLevel.has(factory)) {
      // The option `provide` only gives the factory to a file that has JSX of its own.
      const isDeclaredHere = engine.resolution.topLevel.has(factory);
      if (graph.provides(factory) && !isDeclaredHere)
        return { ...tied(`this file is not given \`${factory}\``), atMost: 'warn' };
      if (engine.jsx.callsFactories && isDeclaredHere && !graph.provides(factory))
        return { ...tied(`this file hides the global \`${factory}\``), atMost: 'warn' };
      continue;
    }
    const wanted = module.record.imports.get(factory);
    const isShared = wanted && added.importAs(factory, { from: file, specifier: wanted.specifier }, wanted.name);
    if (!isShared) return tied(`this file cannot have the same \`${factory}\``);
  }
  return undefined;
}
