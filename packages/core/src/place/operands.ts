import type * as t from '@babel/types';
import {
  addOuterEffects,
  conflict,
  conversionRunsCode,
  effectsOf,
  mustRun,
  noEffects,
  type Effects,
} from '../analyse/effects';
import { Flag, pasted, setFlags, setVariable, variableOf } from '../ast/annotations';
import {
  array,
  binary,
  call,
  conditional,
  declare,
  globalReference,
  literal,
  logical,
  member,
  object,
  property,
  reference,
  spread,
  statement,
  unary,
} from '../ast/build';
import { isIdentifierName, staticKey } from '../ast/names';
import { isMember, unwrap } from '../ast/nodes';
import type { Conversion, Operand } from '../ast/operands';
import { createTemporary, type Variable } from '../ast/variable';
import { readSlot, writeSlot } from '../ast/walk';
import type { Placement } from './placement';

/**
 * Hoists the inlined bodies out of some operands. An earlier operand is saved first if their effects conflict.
 *
 *     n + grow()    →    const n2 = n; …grow's body…; n2 + result
 */
export function placeOperands(operands: Operand[], out: t.Statement[], placement: Placement): void {
  const last = operands.findLastIndex((operand) => placement.hasBody(readSlot(operand)));
  const preludes = operands.slice(0, last + 1).map((operand) => {
    const prelude: t.Statement[] = [];
    if (placement.hasBody(readSlot(operand))) writeSlot(operand, placement.expression(readSlot(operand), prelude));
    return prelude;
  });
  const later = noEffects();
  for (let index = last; index >= 0; index--) {
    if (index < last && conflict(effectsOfOperand(operands[index]), later))
      saveOperand(operands[index], preludes[index]);
    if (index > 0) addOuterEffects(later, preludes[index]);
  }
  for (const prelude of preludes) for (const statement of prelude) out.push(statement);
}

function effectsOfOperand(operand: Operand): Effects {
  const effects = effectsOf(readSlot(operand));
  effects.opaque ||= conversionRunsCode(operand.conversion, readSlot(operand));
  return effects;
}

function saveOperand(operand: Operand, out: t.Statement[]): void {
  const node = readSlot(operand) as t.Node;
  // In `super[f()]`, evaluating `super` only throws if `this` is not initialised yet.
  if (node.type === 'Super') return void out.push(statement({ type: 'ThisExpression' }));
  if (operand.parent.type !== 'JSXOpeningElement')
    return writeSlot(operand, reference(save(converted(node as t.Expression, operand.conversion, out), out)));
  const tag = Object.assign(save(tagValue(node), out), { jsxTag: true });
  operand.parent.name = setFlags(setVariable({ type: 'JSXIdentifier', name: tag.name }, tag), Flag.Initialised);
}

/** Declares a temporary that holds `value`. */
export function save(value: t.Expression, out: t.Statement[], name = nameFor(value)): Variable {
  const variable = createTemporary(name);
  out.push({ ...declare(variable, value), loc: value.loc });
  return variable;
}

/** An expression for `value` that can be evaluated again after the effects `later`. Saves the value if needed. */
export function reusable(value: t.Expression, later: Effects, out: t.Statement[]): t.Expression {
  const effects = effectsOf(value);
  const isSimple = ['Identifier', 'ThisExpression', 'StringLiteral', 'NumericLiteral'].includes(unwrap(value).type);
  const stays = (value as t.Node).type === 'Super' || (isSimple && !mustRun(effects) && !conflict(effects, later));
  return stays ? value : reference(save(value, out));
}

function nameFor(expression: t.Expression): string {
  const node = unwrap(expression);
  const name = node.type === 'Identifier' ? variableOf(node)?.name : isMember(node) ? staticKey(node) : undefined;
  return name && isIdentifierName(name) ? name : 'value';
}

/** Applies the conversion that the value's position implies (a spread, a template, a key), since it may run code. */
export function converted(value: t.Expression, conversion: Conversion | undefined, out: t.Statement[]): t.Expression {
  if (!conversionRunsCode(conversion, value)) return value;
  if (conversion === 'iterate') return array([spread(value)]);
  if (conversion === 'copy') return object([spread(value)]);
  if (conversion === 'string') {
    const empty = (tail: boolean): t.TemplateElement => ({
      type: 'TemplateElement',
      value: { raw: '', cooked: '' },
      tail,
    });
    return pasted({ type: 'TemplateLiteral', quasis: [empty(false), empty(true)], expressions: [value] });
  }
  const key = save(value, out, 'key');
  const is = (type: string): t.Expression => binary('===', unary('typeof', reference(key)), literal(type));
  return conditional(logical('||', is('string'), is('number')), reference(key), ownKey(key));
}

/** Converts a value to a property key, as `Reflect.ownKeys({ [key]: 0 })[0]`. `String(key)` would lose a symbol. */
export function ownKey(key: Variable): t.Expression {
  return member(
    call(member(globalReference('Reflect'), 'ownKeys'), [object([property(reference(key), literal(0))])]),
    literal(0),
  );
}

/** `<a.B>` → `a.B` */
function tagValue(node: t.Node): t.Expression {
  if (node.type === 'JSXMemberExpression') return member(tagValue(node.object), node.property.name);
  if (!variableOf(node)) return { type: 'ThisExpression' };
  return { ...(node as t.JSXIdentifier), type: 'Identifier' };
}
