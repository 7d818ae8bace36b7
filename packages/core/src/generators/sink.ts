import type * as t from '@babel/types';
import { isLiteral } from '../analyse/constants';
import { depthOf, OWN_DEPTH, type Depth } from '../analyse/function-facts';
import { Flag, hasFlag, variableOf } from '../ast/annotations';
import { array, reference, spread, statement } from '../ast/build';
import { clone } from '../ast/clone';
import { isFunctionLiteral, isLoop, soleDeclarator, unwrap, type Argument } from '../ast/nodes';
import type { Variable } from '../ast/variable';
import { eachChild, mapChildren } from '../ast/walk';
import { GENERATES } from '../expand/consumer';
import { save } from '../place/operands';

/**
 * Sinks a generator call down to its only use, where it can be fused. Its arguments still run at the old place.
 *
 *     const items = range(f()); g(); for (const x of items) …    →    const n = f(); g(); for (const x of range(n)) …
 */
export function sinkGenerators(statements: t.Statement[]): void {
  for (let index = statements.length - 1; index >= 0; index--) {
    const { id, init } = soleDeclarator(statements[index]) ?? {};
    const [variable, call] = [id && variableOf(id), init && unwrap(init)];
    if (!call || !isLazy(call) || !variable || variable.reassigned) continue;
    const user = soleUser(statements, variable);
    if (!user) continue;
    const saves: t.Statement[] = [];
    saveArguments(call, saves);
    mapChildren(user, (child) => (variableOf(child) === variable ? call : child));
    statements.splice(index, 1, ...saves);
  }
}

function isLazy(node: t.Node): node is t.CallExpression {
  return node.type === 'CallExpression' && node.callee.type === 'Identifier' && !!GENERATES.of(node)?.isLazy;
}

function saveArguments(call: t.CallExpression, out: t.Statement[]): void {
  // Under Metro, the read of an imported generator may load its module.
  if (hasFlag(call.callee, Flag.Loads)) out.push(statement(clone(call.callee as t.Expression)));
  call.arguments = (call.arguments as Argument[]).map((argument) => {
    if (argument.type === 'SpreadElement') return spread(reference(save(array([argument]), out, 'args')));
    const value = unwrap(argument);
    if (isLazy(value)) saveArguments(value, out);
    return isLazy(value) || isLiteral(value) || isFunctionLiteral(value) ? value : reference(save(argument, out));
  });
}

/** The parent of the variable's only read, if that read runs at most once and may consume a generator. */
function soleUser(statements: t.Statement[], variable: Variable): t.Node | undefined {
  const users: (t.Node | undefined)[] = [];
  const visit = (parent: t.Node, depth: Depth, repeats: boolean): void =>
    eachChild(parent, (node, key) => {
      const [inner, again] = [depthOf(parent, key, depth), repeats || (isLoop(parent) && key !== 'right')];
      if (variableOf(node) !== variable) return visit(node, inner, again);
      const isOnce = !again && !inner.inClosure && node.type === 'Identifier' && hasFlag(node, Flag.Initialised);
      if (!hasFlag(node, Flag.Binding))
        users.push(
          isOnce && /^(ForOf|Yield|Spread|Call|New)/.test(parent.type) && key !== 'callee' ? parent : undefined,
        );
    });
  for (const statement of statements) visit(statement, OWN_DEPTH, false);
  return users.length === 1 ? users[0] : undefined;
}
