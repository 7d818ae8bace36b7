// How a module hands values to its importers at run time. An added export would show in `import * as`, and would
// break a build in which only the importer is compiled by us. So each table is filed under an export that exists:
//
//     vec.js       const Vec2 = handOver(Vec, 'k3x9', () => ({ Vec, 'Vec#add': vecAdd }));  export { Vec2 as Vec };
//     render.js    const vecAdd = takeOver(Vec, 'k3x9', 'Vec#add');
//
// Both calls are pure, so a bundler drops them with the export. The id names the table's variables, so that an
// importer gets all of them or none.
import type * as t from '@babel/types';
import { call, literal, pureAnnotation, reference, type Variable } from '@inline/core/ast';
import { helperReference, type Helper } from '@inline/core/steps';
import type { Member } from '../methods/model';

const KEY = "Symbol.for('babel-preset-inline')";

const HAND_OVER: Helper = {
  name: 'handOver',
  source: `function (owner, id, read) {
    const key = ${KEY};
    if (WeakMap[key] || Reflect.defineProperty(WeakMap, key, { value: new WeakMap() })) WeakMap[key].set(owner, { id, read });
    return owner;
  }`,
};

/** What was not handed over is `NaN`, which is falsy and equals no method. */
const TAKE_OVER: Helper = {
  name: 'takeOver',
  source: `function (owner, id, name) {
    const tables = WeakMap[${KEY}];
    const table = tables && tables.get(owner);
    const values = table && table.id === id ? table.read() : undefined;
    return values && name in values ? values[name] : NaN;
  }`,
};

export function handOver(owner: t.Expression, id: string, read: t.Expression): t.Expression {
  return pureCall(HAND_OVER, [owner, literal(id), read]);
}

export function takeOver(owner: Variable, id: string, name: string): t.Expression {
  return pureCall(TAKE_OVER, [reference(owner), literal(id), literal(name)]);
}

/** A method's name in a table: `Vec#add`, `Vec.from` for a static one, or `math["int"].half` for a nested one. */
export function nameOfMethod(variable: string, { owner, key, isStatic }: Member): string {
  return `${variable}${owner.path.length > 0 ? JSON.stringify(owner.path) : ''}${isStatic ? '.' : '#'}${key}`;
}

export function pureCall(helper: Helper, args: t.Expression[]): t.Expression {
  return { ...call(helperReference(helper), args), leadingComments: [pureAnnotation()] };
}
