import { Flag, hasFlag, REFRESH_REGISTERED } from '../ast/annotations';
import { activationBetween, type Surroundings } from '../ast/surroundings';
import { hasOnceMarker, hasThisInClassField } from '../compilers/lazy-jsx';
import { isComponentOrHook, isInComponentOrHook, makesComponentOrHook } from '../compilers/react';
import type { Toolchain } from '../compilers/toolchain';
import { isWorklet, mayMakeWorklet, unsafeCapture } from '../compilers/worklets';
import type { Skip } from '../report/catalogue';
import type { Callee, CallSite } from './callee';

type Rule = (callee: Callee, home: Surroundings, site: CallSite, tools: Toolchain) => string | false | undefined;

/** Each rule returns the reason why another tool needs the call to stay, if one does. */
const RULES: Rule[] = [
  ({ facts }) =>
    facts.hasSpecialCall &&
    'it holds a rune, a mock or a call that a framework compiles, which only works where it is written',

  (_, home, { around }, { mocks }) =>
    mocks &&
    activationBetween(around, home, (node) => hasFlag(node, Flag.Hoisted)) &&
    'the test runner moves this mock, and checks the names that it uses',

  ({ node }, home, { around }, { lazyJsx }) =>
    lazyJsx === 'solid' &&
    activationBetween(around, home, (inner) => hasFlag(inner, Flag.Deferred)) &&
    ((hasOnceMarker(node) && 'Solid ignores its `@once` inside other JSX') ||
      (hasThisInClassField(node) && 'Solid gives the `this` of a class field another meaning inside JSX')),

  ({ facts }, _home, _site, { keepsTypes }) =>
    keepsTypes && facts.hasDecoratedClass && 'it has decorators, and TypeScript would not run those of a copy alike',

  ({ node, facts, links }, home, { around }, { worklets }) => {
    const crosses = worklets && (isWorklet(node) || activationBetween(around, home, isWorklet));
    const variable = crosses && unsafeCapture(node, facts, links?.keys());
    return variable && `a worklet takes the value of \`${variable.name}\` when it is made`;
  },

  ({ node, links }, _home, _site, { worklets }) =>
    worklets &&
    links &&
    mayMakeWorklet(node) &&
    'the worklets plugin may take a callback in it for a worklet, and looks for those in its own file only',

  ({ node, links }, _home, _site, { reactCompiler, reactCompilerFollows }) =>
    ((reactCompiler && links) || reactCompilerFollows) &&
    (isComponentOrHook(node) || makesComponentOrHook(node)) &&
    'React Compiler memoises it where it is written',
];

export function tooEarlyForReactCompiler({ around }: CallSite, tools: Toolchain): Skip | undefined {
  const detail =
    'React Compiler runs later, and might not memoise this component. With the preset in the same Babel config it does';
  return tools.reactCompilerFollows && isInComponentOrHook(around)
    ? { code: 'OTHER_TOOL', detail, atMost: 'warn' }
    : undefined;
}

export function neededByOtherTool(
  callee: Callee,
  home: Surroundings,
  site: CallSite,
  tools: Toolchain,
): Skip | undefined {
  // The skip is silent: only a development build has Fast Refresh, and the user has nothing to change.
  if (tools.fastRefresh && (REFRESH_REGISTERED.of(site.node) || makesComponentOrHook(callee.node)))
    return { code: 'OTHER_TOOL', detail: 'Fast Refresh keeps track of the component that it makes', atMost: 'ignore' };
  const early = tooEarlyForReactCompiler(site, tools);
  if (early) return early;
  for (const rule of RULES) {
    const detail = rule(callee, home, site, tools);
    if (detail) return { code: 'OTHER_TOOL', detail, atMost: 'warn' };
  }
  return undefined;
}
