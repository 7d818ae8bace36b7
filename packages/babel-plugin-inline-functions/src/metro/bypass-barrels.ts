// Imports a re-exported name straight from the module that defines it, if the barrel has no side effects.
//
//     import { clamp } from './index.js';    →    import { clamp } from './math.js';
import { reference, variableOf } from '@inline/core/ast';
import { specifierFor, type Import, type Imported, type Imports, type NewImports } from '@inline/core/sources';
import { replaceImportReads } from './import-reads';

export function bypassBarrels(imports: Imports, added: NewImports): void {
  const { file, sources, entries } = imports.importer;
  const { program, report, toolchain } = imports.engine;
  // In loose mode a barrel copies each export once, so its value may differ from that in the defining module.
  if (toolchain.copiesReexports) return;

  const shortcutTo = ({ foreign, entry, obstacle }: Imported): Import | undefined => {
    if (!foreign || obstacle || foreign.origin.source.file === entry.file) return undefined;
    const { via, name } = foreign.origin;
    const specifier = imports.uses.needOf(foreign.origin) === 'nothing' && specifierFor(file, via, sources.graph);
    report.isRewritten ||= !!specifier;
    return specifier ? { specifier, name } : undefined;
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
