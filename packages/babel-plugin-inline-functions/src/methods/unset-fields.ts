import type * as t from '@babel/types';
import { alwaysJumps, eachChild, isFunction, isMember, keyOf, statementsOf, unwrap } from '@inline/core/ast';

/**
 * Definite assignment: finds a field that a constructor may read before assigning it, or may leave unassigned. Such a
 * read goes on to the prototype, where any file may have put a value, so the field cannot become a variable.
 *
 *     constructor(colour) { if (colour) this.colour = colour; }        Pen.prototype.colour = 'red';
 */
export function unsetField(statements: t.Statement[], keys: string[]): string | undefined {
  let readEarly: string | undefined;
  const noteReads = (node: t.Node, assigned: Set<string>): void => {
    const key = fieldAt(node);
    if (key !== undefined && !assigned.has(key)) readEarly ??= key;
    const isStore = node.type === 'AssignmentExpression' && node.operator === '=' && fieldAt(node.left) !== undefined;
    if (isStore) noteReads(node.right, assigned);
    else if (!isFunction(node)) eachChild(node, (child) => noteReads(child, assigned));
  };
  const assignedAfter = (list: t.Statement[], before: Iterable<string>): Set<string> => {
    let assigned = new Set(before);
    for (const node of list) {
      if (node.type === 'BlockStatement') assigned = assignedAfter(node.body, assigned);
      else if (node.type === 'IfStatement') {
        noteReads(node.test, assigned);
        const [yes, no] = [node.consequent, node.alternate].map((branch) =>
          assignedAfter(statementsOf(branch), assigned),
        );
        assigned = new Set([...yes].filter((key) => no.has(key)));
      } else if (node.type !== 'ExpressionStatement') noteReads(node, assigned);
      else
        for (const part of partsOf(node.expression)) {
          noteReads(part, assigned);
          for (const key of storedBy(part)) assigned.add(key);
        }
    }
    return alwaysJumps(list) ? new Set(keys) : assigned;
  };
  const isPrivate = (key: string): boolean => key.startsWith('#');
  const atEnd = assignedAfter(statements, keys.filter(isPrivate));
  return readEarly ?? keys.find((key) => !atEnd.has(key));
}

function fieldAt(expression: t.Node): string | undefined {
  const node = unwrap(expression);
  return isMember(node) && unwrap(node.object).type === 'ThisExpression' ? keyOf(node) : undefined;
}

function partsOf(node: t.Expression): t.Expression[] {
  return node.type === 'SequenceExpression' ? node.expressions : [node];
}

/** The fields that an assignment sets: `x` and `y` in `this.x = this.y = 0`. */
function storedBy(node: t.Node): string[] {
  if (node.type !== 'AssignmentExpression' || node.operator !== '=') return [];
  return [...[fieldAt(node.left) ?? []].flat(), ...storedBy(node.right)];
}
