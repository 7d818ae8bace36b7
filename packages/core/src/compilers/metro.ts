// With `inlineRequires`, Metro loads a module when an import of it is first read, and a bare import at once.
import type * as t from '@babel/types';
import { annotation, Flag, hasFlag, setFlags, variableOf } from '../ast/annotations';
import { detached } from '../ast/build';
import { isCall, isGlobal, isMember, targetsOf } from '../ast/nodes';
import type { Variable } from '../ast/variable';
import { walk } from '../ast/walk';

const WAS_DEFERRED = annotation<true>('wasDeferred');

/** Flags each read of an import as a side effect, since it may load a module, unless that module has no side effects. */
export function flagLoads(program: t.Program, isSideEffectFree: (variable: Variable) => boolean): void {
  const declarators = deferredRequires(program);
  for (const { init } of declarators) WAS_DEFERRED.set(init!, true);
  const required = new Set(declarators.flatMap(({ id }) => targetsOf(id).map(variableOf)));
  walk(program, (node) => {
    const variable = variableOf(node);
    if (!variable || (variable.kind !== 'import' && !required.has(variable))) return;
    if (hasFlag(node, Flag.Binding | Flag.PlainReads) || isSideEffectFree(variable)) return;
    setFlags(node, Flag.Loads);
    variable.reassigned = variable.writtenElsewhere = true;
  });
}

/** Metro defers `const db = require('./db')` and `const { open } = require('./db')` as it does an import. */
function deferredRequires({ body }: t.Program): t.VariableDeclarator[] {
  const isRequire = (node: t.Node): boolean => isCall(node) && isGlobal(node.callee, 'require');
  const declarators = body.flatMap((node) => (node.type === 'VariableDeclaration' ? node.declarations : []));
  return declarators.filter(({ init }) => init && isRequire(isMember(init) ? init.object : init));
}

/**
 * Stops Metro from deferring a `require` that only inlining has made a top-level initialiser.
 *
 *     const db = load();    →    const db = (0, require('./db'));
 */
export function keepRequiresEager(program: t.Program): void {
  for (const node of deferredRequires(program)) if (!WAS_DEFERRED.of(node.init!)) node.init = detached(node.init!);
}

/**
 * Gives each added import a position, by which Metro tells an `import` from a `require`. Without one it would resolve
 * with a package's `require` condition, and bundle a second copy of the package.
 */
export function locateImports(program: t.Program): void {
  const start = { line: 1, column: 0, index: 0 };
  for (const node of program.body)
    if (node.type === 'ImportDeclaration') node.loc ??= { ...program.loc!, start, end: start };
}
