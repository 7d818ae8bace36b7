import { Flag, hasFlag } from '../ast/annotations';
import { isFunction } from '../ast/nodes';
import { activationBetween, type Surroundings } from '../ast/surroundings';
import { contains } from '../ast/walk';
import { isComponentOrHook, makesComponentOrHook } from '../compilers/react';
import type { Toolchain } from '../compilers/toolchain';
import { isWorklet, unsafeCapture } from '../compilers/worklets';
import type { Skip } from '../report/catalogue';
import type { Callee, Place } from './callee';

type Rule = (callee: Callee, home: Surroundings, place: Place, tools: Toolchain) => string | false | undefined;

/** Each gives the reason why another tool needs the call, if it does. */
const RULES: Rule[] = [
  ({ facts }) => facts.hasSpecialCall && 'it holds a rune or a mock, which only works where it is written',

  (_, home, { around }, { mocks }) =>
    mocks &&
    activationBetween(around, home, (node) => hasFlag(node, Flag.Hoisted)) &&
    'the test runner moves this mock, and checks the names that it uses',

  ({ facts }, _home, _place, { keepsTypes }) =>
    keepsTypes && facts.hasDecoratedClass && 'it has decorators, and TypeScript would not run those of a copy alike',

  ({ node, facts, links }, home, { around }, { worklets }) => {
    const crosses = worklets && (isWorklet(node) || activationBetween(around, home, isWorklet));
    const variable = crosses && unsafeCapture(node, facts, links?.keys());
    return variable && `a worklet takes the value of \`${variable.name}\` when it is made`;
  },

  ({ node, links }, _home, _place, { worklets }) =>
    worklets &&
    [...(links?.keys() ?? [])].some(({ kind }) => kind === 'import') &&
    contains(node.body, (inner) => isFunction(inner) && !isWorklet(inner)) &&
    'the worklets plugin may take a callback in it for a worklet, and looks for those in its own file only',

  ({ node, links }, _home, _place, { reactCompiler }) =>
    reactCompiler &&
    links &&
    (isComponentOrHook(node) || makesComponentOrHook(node)) &&
    'React Compiler memoises it in its own file',
];

export function neededByOtherTool(
  callee: Callee,
  home: Surroundings,
  place: Place,
  tools: Toolchain,
): Skip | undefined {
  // Only a development build has it, and the user has nothing to change.
  if (tools.fastRefresh && (hasFlag(place.node, Flag.Registered) || makesComponentOrHook(callee.node)))
    return { code: 'OTHER_TOOL', detail: 'Fast Refresh keeps track of the component that it makes', atMost: 'ignore' };
  for (const rule of RULES) {
    const detail = rule(callee, home, place, tools);
    if (detail) return { code: 'OTHER_TOOL', detail, atMost: 'warn' };
  }
  return undefined;
}
