import type * as t from '@babel/types';
import { variableOf } from '../ast/annotations';
import { reference, statement, unary } from '../ast/build';
import { clone } from '../ast/clone';
import type { Variable } from '../ast/variable';
import { withoutRemoved } from './remove';
import { neverRun } from './restore-uses';

/**
 * Removes the imported names that inlining has left unused. The declaration goes too if they are all `removable`.
 * Otherwise it becomes a bare import where `mayBeBare` allows, and keeps a `false && name` where it does not.
 */
export function removeUnusedImports(
  program: t.Program,
  live: ReadonlySet<Variable | undefined>,
  mayBeBare: (variable: Variable) => boolean,
): void {
  const isUnread = (id: t.Node): boolean => !!variableOf(id) && !live.has(variableOf(id));
  const onlyTypesLeft = new Set<t.Node>();
  const deadReads: t.Statement[] = [];

  const survives = (node: t.Node): boolean => {
    // `import defer` and `import source` have no bare form, and run nothing.
    if (node.type !== 'ImportDeclaration' || node.phase || node.module) return true;
    const unused = node.specifiers
      .flatMap(({ local }) => (isUnread(local) ? variableOf(local)! : []))
      .filter(({ references, removable }) => references > 0 || removable);
    if (unused.length === 0) return true;
    // These names were last used in a function that nothing called. TypeScript drops an import with no use at all, so
    // they may need a dead read.
    const needed = unused.filter((variable) => !variable.removable && !mayBeBare(variable));
    const looksUnused = node.specifiers.every(({ local }) => !live.has(variableOf(local)));
    const kept = looksUnused ? needed : [];
    deadReads.push(...kept.map((variable) => statement(neverRun(reference(variable)))));

    const isRemoved = (variable: Variable): boolean =>
      unused.includes(variable) && !kept.includes(variable) && !variable.retained && !variable.seenByEval;
    node.specifiers = node.specifiers.filter(({ local }) => !isRemoved(variableOf(local)!));
    const mustRun = !unused.every(({ removable }) => removable);
    if (mustRun && looksUnused && kept.length === 0 && node.specifiers.length > 0) onlyTypesLeft.add(node);
    return mustRun || node.specifiers.length > 0;
  };

  const body = withoutRemoved(program.body, survives, new Set(), program) as t.Statement[];
  // TypeScript drops an import that looks unused, side effects and all, but keeps a bare import.
  program.body = [...body, ...deadReads].flatMap((node) => {
    if (onlyTypesLeft.has(node)) return [node, bareImport(node as t.ImportDeclaration)];
    // `import db = require('./db')` has no bare form.
    const required = node.type === 'TSImportEqualsDeclaration' && isUnread(node.id) ? variableOf(node.id) : undefined;
    return required?.references ? [node, statement(unary('void', reference(required)))] : node;
  });
}

function bareImport(node: t.ImportDeclaration): t.ImportDeclaration {
  return { ...clone(node), specifiers: [], leadingComments: null, trailingComments: null };
}
