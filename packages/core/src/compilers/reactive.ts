// Svelte, Solid and Vue add reads and writes of variables that the source does not show.
import type * as t from '@babel/types';
import { acceptsWrites } from '../analyse/effects';
import type { Link } from '../analyse/initialisation';
import { Flag, hasFlag, setFlags, TAG_IS_VARIABLE, variableOf } from '../ast/annotations';
import { member } from '../ast/build';
import { nameOf } from '../ast/names';
import { isFunction, isMember, isRune, targetsOf, unwrap } from '../ast/nodes';
import type { Variable } from '../ast/variable';
import { walk } from '../ast/walk';
import type { Toolchain } from './toolchain';

const RUNE = /^\$(state|derived|effect|props|bindable|inspect|host)(\.|$)/;
const ASSIGNING_ATTRIBUTE = { solid: /^ref$/, vue: /^v-?[mM]odel/ };

export function flagRunes(program: t.Program): void {
  walk(program, (node) => {
    if (node.type === 'CallExpression' && RUNE.test(nameOf(unwrap(node.callee)))) setFlags(node, Flag.Deferred);
  });
}

/** Flags each use of a rune's variable as unknown code: given `const size = $derived(…)`, Svelte makes it a call. */
export function flagRuneVariables(program: t.Program, links: Link[]): void {
  const reactive = new Set<Variable | undefined>();
  walk(program, (node) => {
    if (node.type !== 'VariableDeclarator' || !node.init || !isRune(unwrap(node.init))) return;
    for (const id of targetsOf(node.id)) reactive.add(variableOf(id));
  });
  for (const { reference, binding } of links) {
    if (!reactive.has(binding.variable)) continue;
    setFlags(reference.node, Flag.Dynamic);
    binding.variable.reassigned = binding.variable.writtenElsewhere = true;
  }
}

/** `$derived((() => { … })())` → `$derived.by(() => { … })` */
export function useDerivedBy(program: t.Program): void {
  walk(program, (node) => {
    if (node.type !== 'CallExpression' || !isRune(node) || nameOf(node.callee) !== '$derived') return;
    const [value] = node.arguments;
    if (value?.type !== 'CallExpression' || !hasFlag(value, Flag.Pasted) || value.arguments.length > 0) return;
    if (value.callee.type !== 'ArrowFunctionExpression' || value.callee.async) return;
    Object.assign(node, { callee: member(node.callee as t.Expression, 'by'), arguments: [value.callee] });
  });
}

/**
 * Flags the variables that Solid's `ref={input}` and Vue's `v-model={text}` assign. Also flags an undeclared Vue tag as
 * inert, since it reads no global.
 */
export function flagAssignedByJsx(program: t.Program, compiler: NonNullable<Toolchain['lazyJsx']>): void {
  const flag = (expression: t.Node | null, isTarget: boolean): void => {
    const node = expression && unwrap(expression);
    if (node?.type === 'ArrayExpression') return node.elements.forEach((element) => flag(element, isTarget));
    if (node && isMember(node)) return flag(node.object, false);
    const variable = node && variableOf(node);
    if (!variable || variable.kind === 'global' || (variable.init && isFunction(variable.init))) return;
    setFlags(node, Flag.Dynamic);
    if (!isTarget || !acceptsWrites(variable)) return;
    setFlags(node, Flag.Write);
    variable.reassigned = variable.writtenElsewhere = variable.captured = true;
  };
  walk(program, (node) => {
    const tag = node.type === 'JSXElement' && TAG_IS_VARIABLE.of(node) ? node.openingElement.name : undefined;
    const named = tag && variableOf(tag);
    if (named?.kind === 'global') setFlags(tag!, Flag.Inert);
    else if (named) named.jsxTag = true;
    if (node.type !== 'JSXAttribute' || node.value?.type !== 'JSXExpressionContainer') return;
    const { name } = node.name.type === 'JSXIdentifier' ? node.name : node.name.namespace;
    if (ASSIGNING_ATTRIBUTE[compiler].test(name)) flag(node.value.expression, true);
  });
}
