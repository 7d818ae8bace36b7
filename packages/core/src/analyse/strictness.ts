import type * as t from '@babel/types';
import { Flag, hasFlag, variableOf } from '../ast/annotations';
import { isClass, isFunction, isMember, unwrap, type PlainFunction } from '../ast/nodes';
import { STRICT_KEYWORDS } from '../ast/reserved';
import { hasUseStrict, TAKES_OUTER_MODE } from '../ast/surroundings';
import { contains, eachChild } from '../ast/walk';
import { depthOf, OWN_DEPTH, type Depth } from './function-facts';

/** Describes a part of a function that behaves differently in strict and in sloppy mode, if it has one. */
export function modeSensitivePart(fn: PlainFunction): string | undefined {
  let found: string | undefined;
  const visit = (node: t.Node, depth: Depth): void => {
    if (found || (isFunction(node) && hasUseStrict(node.body) && !('key' in node))) return;
    if (isClass(node) && !TAKES_OUTER_MODE.of(node)) {
      for (const member of node.body.body.filter(TAKES_OUTER_MODE.of)) visit(member, depthOf(node, 'body', depth));
      return;
    }
    found = hasFlag(node, Flag.ModeFree) ? undefined : describe(node, depth);
    eachChild(node, (child, key) => visit(child, depthOf(node, key, depth)));
  };
  for (const part of [...fn.params, fn.body]) visit(part, OWN_DEPTH);
  return found;
}

function describe(node: t.Node, { inClosure, inMethod }: Depth): string | undefined {
  switch (node.type) {
    case 'AssignmentExpression':
    case 'ForInStatement':
    case 'ForOfStatement':
      return node.left.type !== 'VariableDeclaration' && contains(node.left, isMember)
        ? 'writes a property'
        : undefined;
    case 'UpdateExpression':
      return isMember(unwrap(node.argument)) ? 'writes a property' : undefined;
    case 'UnaryExpression':
      return node.operator === 'delete' ? 'uses `delete`' : undefined;
    case 'ThisExpression':
      return inMethod ? 'has an inner function that uses `this`' : undefined;
    case 'FunctionDeclaration':
      return inClosure ? 'has an inner function that declares functions' : undefined;
    case 'NumericLiteral':
    case 'StringLiteral':
      return /^0\d|\\(?:[1-9]|0\d)/.test((node.extra?.raw as string | undefined) ?? '')
        ? 'has an octal literal'
        : undefined;
    case 'Identifier':
      return describeVariable(node, inClosure, inMethod);
    default:
      return undefined;
  }
}

function describeVariable(node: t.Identifier, inClosure: boolean, inMethod: boolean): string | undefined {
  const variable = variableOf(node);
  if (!variable) return undefined;
  const { kind, name, reassigned } = variable;
  if (kind === 'arguments' && inMethod) return 'has an inner function that uses `arguments`';
  if (hasFlag(node, Flag.Write) && (kind === 'global' || kind === 'self' || kind === 'arguments'))
    return `assigns \`${name}\``;
  if (hasFlag(node, Flag.Binding) && inClosure && kind === 'param' && reassigned)
    return `has an inner function that may redeclare \`${name}\``;
  return STRICT_KEYWORDS.has(name) || (name === 'eval' && kind !== 'global')
    ? `has a variable called \`${name}\``
    : undefined;
}
