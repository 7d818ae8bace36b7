import type * as t from '@babel/types';
import { Flag, hasFlag, setFlags } from '../ast/annotations';
import { unary } from '../ast/build';
import { walk } from '../ast/walk';

type Arguments = t.CallExpression['arguments'];

const takesPath = (args: Arguments): boolean => args.length === 1 && args[0].type === 'StringLiteral';

/** The calls that babel-plugin-jest-hoist moves, where they are a statement. */
const JEST = new Map<string, (args: Arguments) => boolean>([
  ['mock', (args) => args.length > 1 || !!args[0]?.type.endsWith('Literal')],
  ['unmock', takesPath],
  ['deepUnmock', takesPath],
  ['enableAutomock', (args) => args.length === 0],
  ['disableAutomock', (args) => args.length === 0],
]);
const VITEST = new Set(['mock', 'unmock', 'hoisted']);

/**
 * Flags the mock calls that Jest or Vitest hoists to the top of their block. Call the returned function after inlining:
 * it stops Jest from hoisting a call that has only now become a statement of its own.
 */
export function flagMocks(program: t.Program): () => void {
  const names = new Set(['jest']);
  const isJestMock = (node: t.Node): boolean => {
    const { object, name, args } = methodCall(node) ?? {};
    return !!object && !!JEST.get(name!)?.(args!) && (isJest(object) || isJestMock(object));
  };
  const isJest = (node: t.Node): boolean =>
    node.type === 'MemberExpression' ? isJest(node.property) : node.type === 'Identifier' && names.has(node.name);

  // For `if (x) jest.mock(…);` without braces, Jest hoists the whole `if`.
  const movesWithMock = (node: t.Node | null | undefined): boolean =>
    node?.type === 'IfStatement' &&
    [node.consequent, node.alternate].some((arm) =>
      arm?.type === 'ExpressionStatement' ? isJestMock(arm.expression) : movesWithMock(arm),
    );

  walk(program, (node) => {
    if (node.type === 'ImportSpecifier' && isJest(node.imported)) names.add(node.local.name);
    const call = node.type === 'ExpressionStatement' && isJestMock(node.expression) ? node.expression : node;
    if (call !== node || isVitestMock(node) || movesWithMock(node)) setFlags(call, Flag.Hoisted | Flag.Deferred);
  });

  // Jest would hoist the call that is left of `OFFLINE && jest.mock('./io');`, so it becomes `void jest.mock('./io');`.
  return () =>
    walk(program, (node) => {
      if (node.type === 'ExpressionStatement' && isJestMock(node.expression) && !hasFlag(node.expression, Flag.Hoisted))
        node.expression = unary('void', node.expression);
    });
}

export function isVitestMock(node: t.Node): boolean {
  const { object, name } = methodCall(node) ?? {};
  return object?.type === 'Identifier' && /^vi(test)?$/.test(object.name) && VITEST.has(name!);
}

function methodCall(node: t.Node): { object: t.Node; name: string; args: Arguments } | undefined {
  if (node.type !== 'CallExpression' || node.callee.type !== 'MemberExpression') return undefined;
  const { object, property, computed } = node.callee;
  return !computed && property.type === 'Identifier'
    ? { object, name: property.name, args: node.arguments }
    : undefined;
}
