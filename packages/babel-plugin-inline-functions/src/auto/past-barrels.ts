// Takes what a barrel only passes on from the module that defines it. The barrel still runs first, if that could show.
//
//     import { clamp } from './index.js';    →    import './index.js';  import { clamp } from './math.js';
import { reference, variableOf } from '@inline/core/ast';
import { specifierFor, type Import, type Imported, type Imports, type NewImports } from '@inline/core/sources';
import { replaceImportReads } from './import-reads';

export function readPastBarrels(imports: Imports, added: NewImports): void {
  const { file, library, entries } = imports.importer;
  const { program, report, toolchain } = imports.engine;
  // What such a barrel gives depends on when it was loaded.
  if (toolchain.copiesReexports) return;

  const shortcutTo = ({ foreign, entry, obstacle }: Imported): Import | undefined => {
    if (!foreign || obstacle || foreign.origin.source.file === entry.file) return undefined;
    const { source, via, name } = foreign.origin;
    const specifier = specifierFor(file, via, library.graph);
    if (specifier === undefined) return undefined;
    // Metro may load a barrel only once it is read. And one that leads back here may not have come to the module yet.
    const keepsOrder =
      library.isSideEffectFree(entry.file!) ||
      (!toolchain.metro &&
        library.graph.hasRunBefore(source.file, file, entry.file!) &&
        (library.isSideEffectFree(source.file) || !library.graph.leadsTo(entry.file!, file, true)));
    report.isRewritten ||= keepsOrder;
    return keepsOrder ? { specifier, name } : undefined;
  };

  for (const { declaration } of entries) {
    for (const specifier of declaration.specifiers) {
      const variable = variableOf(specifier.local);
      const imported = variable && !variable.pinned ? imports.find(reference(variable)) : undefined;
      const shortcut = imported && shortcutTo(imported);
      if (shortcut) added.move(specifier, shortcut, declaration);
    }
  }
  replaceImportReads(
    program,
    (node) => (node.type === 'MemberExpression' ? imports.find(node) : undefined),
    (read) => {
      const shortcut = shortcutTo(read);
      const { variable } = read.foreign;
      const model = { ...variable, name: /^[\w$]+$/.test(variable.name) ? variable.name : 'value' };
      return shortcut && reference(added.variableFor(shortcut, model, read.entry.declaration));
    },
  );
}
