import type * as t from '@babel/types';
import { analyseFunction } from '../analyse/function-facts';
import { setOwnName, variableOf } from '../ast/annotations';
import { property } from '../ast/build';
import { staticKey } from '../ast/names';
import { isCall, isMember, soleDeclarator, unwrap } from '../ast/nodes';
import { walk } from '../ast/walk';

/**
 * Turns an object literal's methods into arrows if the body calls one, so that they can be pasted like callbacks. A
 * method that does not use `this` differs from an arrow only in its source text.
 *
 *     const cases = { some(n) { … } }; cases.some(1);    →    const cases = { some: (n) => { … } }; cases.some(1);
 */
export function methodsAsArrows(statements: t.Statement[]): void {
  for (const { id, init } of statements.flatMap((statement) => soleDeclarator(statement) ?? [])) {
    if (init?.type !== 'ObjectExpression' || !init.properties.some(({ type }) => type === 'ObjectMethod')) continue;
    if (!init.properties.every((each) => each.type !== 'ObjectMethod' || isLikeArrow(each))) continue;

    let isCalled = false;
    for (const statement of statements) {
      walk(statement, (node) => {
        const callee = isCall(node) && unwrap(node.callee);
        isCalled ||= !!callee && isMember(callee) && variableOf(callee.object) === variableOf(id);
      });
    }
    if (isCalled)
      init.properties = init.properties.map((each) => (each.type === 'ObjectMethod' ? asArrow(each) : each));
  }
}

function isLikeArrow(method: t.ObjectMethod): boolean {
  if (method.kind !== 'method' || method.generator || (staticKey(method) ?? '__proto__') === '__proto__') return false;
  const { usesContext, hasEval } = analyseFunction({ ...method, type: 'FunctionExpression' });
  return (
    !usesContext && !hasEval && !method.params.some((param) => param.type === 'Identifier' && param.name === 'this')
  );
}

function asArrow(method: t.ObjectMethod): t.ObjectProperty {
  const { key: _key, kind: _kind, computed: _computed, leadingComments, trailingComments, ...rest } = method;
  const value: t.ArrowFunctionExpression = { ...rest, type: 'ArrowFunctionExpression', expression: false };
  setOwnName(value, staticKey(method));
  return { ...property(staticKey(method)!, value), leadingComments, trailingComments };
}
