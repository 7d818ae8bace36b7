// A call on a base class may reach a subclass that the caller does not import. An import for the guard could add that
// subclass to the bundle. So a subclass also files its methods under its base class, in slots that start empty:
//
//     sphere.js    const Sphere2 = handOver(fillSlots(Sphere, Shape, { 'Sphere#area': sphereArea }), …);
//     render.js    const sphereArea = slotOf(Shape, 'Sphere#area');  …  if (area === sphereArea.method) …
//
// The two modules may load in either order.
import type * as t from '@babel/types';
import {
  Flag,
  hashOfNode,
  isClass,
  literal,
  member,
  object,
  property,
  reference,
  setFlags,
  unwrap,
  variableRead,
  type Variable,
} from '@inline/core/ast';
import type { ReachedModule } from '@inline/core/sources';
import type { Helper } from '@inline/core/steps';
import type { Member } from '../methods/model';
import { nameOfMethod, pureCall } from './registry';

const FIND_SLOTS = `
  const key = Symbol.for('babel-preset-inline.slots');
  if (!WeakMap[key]) Reflect.defineProperty(WeakMap, key, { value: new WeakMap() });
  const all = WeakMap[key];
  const slots = (all && all.get(base)) || Object.create(null);
  if (all && typeof base === 'function') all.set(base, slots);`;

const FILL_SLOTS: Helper = {
  name: 'fillSlots',
  source: `function (owner, base, methods) {${FIND_SLOTS}
    for (const id of Object.keys(methods)) (slots[id] || (slots[id] = {})).method = methods[id];
    return owner;
  }`,
};

const SLOT_OF: Helper = {
  name: 'slotOf',
  source: `function (base, id) {${FIND_SLOTS}
    return slots[id] || (slots[id] = { method: NaN });
  }`,
};

/** Names a module in its project, and its version, since another build or an older one may share the base class. */
export function moduleIdOf({ path }: ReachedModule, text: string): string {
  return `${path} ${hashOfNode(literal(text))}`;
}

/** Undefined if the method gets no slot. */
export function slotIdOf(method: Member, moduleId: string): string | undefined {
  const hasSlot = baseOf(method) && !method.isStatic;
  return hasSlot ? `${moduleId} ${nameOfMethod(method.owner.name, method)}` : undefined;
}

/** An expression that gives `owner` once it has filled the slots of its saved methods. Undefined if none has a slot. */
export function withSlotsFilled(
  owner: Variable,
  saved: [Member, Variable][],
  moduleId: string,
): t.Expression | undefined {
  const entries = saved.flatMap(([method, variable]) => {
    const id = slotIdOf(method, moduleId);
    return id === undefined ? [] : property(id, reference(variable));
  });
  if (entries.length === 0) return undefined;
  return pureCall(FILL_SLOTS, [reference(owner), reference(baseOf(saved[0][0])!), object(entries)]);
}

export function slotOf(base: Variable, id: string): t.Expression {
  return pureCall(SLOT_OF, [reference(base), literal(id)]);
}

export function methodIn(slot: Variable): t.Expression {
  return setFlags(member(reference(slot), 'method'), Flag.OwnData | Flag.Decided);
}

/** The `Shape` of `extends Shape`. A global may be a getter, and a built-in has no importer. */
function baseOf({ owner: { node } }: Member): Variable | undefined {
  const base = isClass(node) && node.superClass ? variableRead(unwrap(node.superClass)) : undefined;
  return base?.kind === 'global' ? undefined : base;
}
