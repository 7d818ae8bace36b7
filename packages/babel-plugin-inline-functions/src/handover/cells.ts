// A call on a base class, an interface or a union may reach a class that the caller does not import. An import
// could add that class to the bundle. So the guard reads a cell, which the class fills if and when its module loads:
//
//     sphere.js    const Sphere2 = handOver(fillCells(Sphere, 'k3x9 Sphere', { area: sphereArea }, () => [Vec]), …);
//     render.js    const sphereArea = cellFor('k3x9 Sphere', 'area', [Vec]);  …  if (area === sphereArea.method) …
//
// Each side lists the imported values that its code uses. A cell stays empty unless the copy's are among the class's,
// since a test runner may load the same files twice.
import type * as t from '@babel/types';
import {
  array,
  arrow,
  Flag,
  hashOfNode,
  isClass,
  literal,
  member,
  object,
  property,
  reference,
  setFlags,
  type Variable,
} from '@inline/core/ast';
import { currentVersion, type ReachedModule } from '@inline/core/sources';
import type { Helper } from '@inline/core/steps';
import { interfacesOf } from '../methods/declared-types';
import type { Member } from '../methods/model';
import { pureCall } from './registry';

const FIND_ENTRY = `
  const key = Symbol.for('babel-preset-inline.cells');
  if (!WeakMap[key]) Reflect.defineProperty(WeakMap, key, { value: Object.create(null) });
  const entries = WeakMap[key] || {};
  const entry = entries[id] || (entries[id] = { cells: [], fill() {} });`;

const FILL_CELLS: Helper = {
  name: 'fillCells',
  source: `function (owner, id, methods, read) {${FIND_ENTRY}
    entry.fill = (cell) => {
      if (Object.keys(methods).includes(cell.name) && cell.values.every((value) => read().includes(value)))
        cell.method = methods[cell.name];
    };
    entry.cells.forEach(entry.fill);
    return owner;
  }`,
};

const CELL_FOR: Helper = {
  name: 'cellFor',
  source: `function (id, name, values) {${FIND_ENTRY}
    const cell = { method: NaN, name, values };
    entry.cells.push(cell);
    entry.fill(cell);
    return cell;
  }`,
};

/**
 * Names a module and its version, since another build may run in the same page. The version covers all that the module
 * loads, which may be inlined into it. Undefined for a module on a cycle, which fills no cells.
 */
export function moduleIdOf(file: string, reached: ReachedModule | undefined): string | undefined {
  if (!reached?.loads) return undefined;
  const texts = [file, ...reached.loads].map((each) => currentVersion(each)?.text);
  return `${reached.path} ${hashOfNode(literal(texts.join()))}`;
}

/** Only a method that may be called through another type has a cell. */
export function hasCell(
  { owner: { node, name }, isStatic, isAssigned }: Member,
  { alternatives }: ReachedModule,
): boolean {
  if (isStatic || isAssigned || !isClass(node)) return false;
  return !!node.superClass || interfacesOf(node).length > 0 || alternatives.includes(name);
}

/** An expression that gives the class, once it has filled the cells of the `saved` methods. */
export function fillCells(moduleId: string, saved: [Member, Variable][], uses: Variable[]): t.Expression {
  const [[{ owner }]] = saved;
  const methods = saved.map(([{ key }, variable]) => property(key, reference(variable)));
  const id = literal(`${moduleId} ${owner.name}`);
  return pureCall(FILL_CELLS, [reference(owner.variable!), id, object(methods), arrow(arrayOf(uses))]);
}

export function cellFor(moduleId: string, { owner, key }: Member, uses: Variable[]): t.Expression {
  return pureCall(CELL_FOR, [literal(`${moduleId} ${owner.name}`), literal(key), arrayOf(uses)]);
}

export function methodIn(cell: Variable): t.Expression {
  return setFlags(member(reference(cell), 'method'), Flag.OwnData | Flag.Decided);
}

function arrayOf(variables: Variable[]): t.Expression {
  return array(variables.map((each) => reference(each)));
}
