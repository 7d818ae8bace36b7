import type * as t from '@babel/types';
import { alwaysJumps, eachChild, isFunction, isMember, keyOf, statementsOf, unwrap } from '@inline/core/ast';

/**
 * A field that a constructor reads before it is surely set, or may leave unset. The prototype would then be asked, to
 * which any file may add data.
 *
 *     constructor(colour) { if (colour) this.colour = colour; }        Pen.prototype.colour = 'red';
 */
export function unsetField(statements: t.Statement[], keys: string[]): string | undefined {
  let readEarly: string | undefined;
  const noteReads = (node: t.Node, set: Set<string>): void => {
    const key = fieldAt(node);
    if (key !== undefined && !set.has(key)) readEarly ??= key;
    const isStore = node.type === 'AssignmentExpression' && node.operator === '=' && fieldAt(node.left) !== undefined;
    if (isStore) noteReads(node.right, set);
    else if (!isFunction(node)) eachChild(node, (child) => noteReads(child, set));
  };
  const after = (list: t.Statement[], before: Iterable<string>): Set<string> => {
    let set = new Set(before);
    for (const node of list) {
      if (node.type === 'BlockStatement') set = after(node.body, set);
      else if (node.type === 'IfStatement') {
        noteReads(node.test, set);
        const [yes, no] = [node.consequent, node.alternate].map((branch) => after(statementsOf(branch), set));
        set = new Set([...yes].filter((key) => no.has(key)));
      } else if (node.type !== 'ExpressionStatement') noteReads(node, set);
      else
        for (const part of partsOf(node.expression)) {
          noteReads(part, set);
          for (const key of storedBy(part)) set.add(key);
        }
    }
    return alwaysJumps(list) ? new Set(keys) : set;
  };
  const isPrivate = (key: string): boolean => key.startsWith('#');
  const atEnd = after(statements, keys.filter(isPrivate));
  return readEarly ?? keys.find((key) => !atEnd.has(key));
}

function fieldAt(expression: t.Node): string | undefined {
  const node = unwrap(expression);
  return isMember(node) && unwrap(node.object).type === 'ThisExpression' ? keyOf(node) : undefined;
}

function partsOf(node: t.Expression): t.Expression[] {
  return node.type === 'SequenceExpression' ? node.expressions : [node];
}

/** `this.x = this.y = 0` */
function storedBy(node: t.Node): string[] {
  if (node.type !== 'AssignmentExpression' || node.operator !== '=') return [];
  return [...[fieldAt(node.left) ?? []].flat(), ...storedBy(node.right)];
}
