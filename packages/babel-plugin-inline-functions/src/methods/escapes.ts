// Where the classes and objects of one file go. Code that is handed one may replace any of its members.
//
//     for (const Class of [User, Team]) applyMixin(Class, mixin);
import type * as t from '@babel/types';
import {
  eachChild,
  Flag,
  hasFlag,
  isCall,
  isClass,
  isFunction,
  isGlobal,
  isMember,
  isTypeOnly,
  keyOf,
  nameOf,
  unwrap,
  variableOf,
  variableRead,
  type Member,
  type Variable,
} from '@inline/core/ast';
import { fateIn, fateOf, isExports, type Fate } from './fates';
import { isWritten, prototypeHolder } from './references';

/** What `x.constructor` or `Object.getPrototypeOf(x)` gives. */
const ANY = '*';
const WAYS_FROM_AN_INSTANCE = new Set<string | undefined>(['constructor', '__proto__']);

/**
 * What stands for a value. A function stands for its `this`, any other node for its own value, and `key()` for what
 * the methods under that key return.
 */
export type Name = Variable | t.Node | string;

/** What one file does with a value, under all the names that it gives it. */
export interface Reach {
  isHandedOver: boolean;
  /** Other files may see it. */
  isShared: boolean;
  /** The keys of the methods that are called on it. Undefined is a computed key. */
  called: Set<string | undefined>;
  stored: Store[];
  instances: t.NewExpression[];
}

interface Store {
  key: string | undefined;
  /** Set if the value is surely this function of the file. */
  fn: t.Node | undefined;
}

const BUILT_IN_METHODS = /^(call|apply|bind|toString|hasOwnProperty|isPrototypeOf|propertyIsEnumerable)$/;

/** Whether code that is not in sight gets the value, as an argument or as its `this`. */
export function isHandedOver(...reaches: Reach[]): boolean {
  const stored = reaches.flatMap((reach) => reach.stored);
  const isInSight = (key: string | undefined): boolean => {
    const stores = stored.filter((store) => key === undefined || store.key === key);
    return stores.length > 0 ? stores.every(({ fn }) => fn) : BUILT_IN_METHODS.test(key ?? '');
  };
  return reaches.some((reach) => reach.isHandedOver || ![...reach.called].every(isInSight));
}

export class Escapes {
  /** Each `lib.Shape`, where `lib` is imported. */
  readonly importedMembers: Member[] = [];
  /** Whether a class or prototype that was found through an instance is handed over. */
  readonly handsOverAny: boolean;
  private readonly fates = new Map<Name, Fate[]>();
  private readonly stores = new Map<Name, Store[]>();
  private readonly made = new Map<Name, t.NewExpression[]>();
  /** `mix(exports.Shape)` gets back what `exports.Shape = Shape` has put there. */
  private readsExports = false;

  constructor(program: t.Program) {
    const visit = (node: t.Node, fate: Fate, self: t.Node, fn: t.Node): void => {
      const name = this.nameOf(node, self);
      if (name) add(this.fates, name, fate);
      this.note(node, fate, self);
      eachChild(node, (child, key) => {
        if (isTypeOnly(child) || (key === 'object' && isExports(node))) return;
        const isInside = key !== 'key' && key !== 'decorators';
        const returnsThis = node.type === 'ReturnStatement' && child.type === 'ThisExpression' && fn === self;
        const method = returnsThis && isFunction(fn) && 'kind' in fn && fn.kind === 'method' ? keyOf(fn) : undefined;
        visit(
          child,
          method ? { alias: `${method}()` } : fateOf(node, key, child, fate),
          (isInside && ownerOfThis(node)) || self,
          isInside && isFunction(node) ? node : fn,
        );
      });
    };
    visit(program, 'kept', program, program);
    this.handsOverAny = this.reachOf([ANY]).isHandedOver;
  }

  /** `bases` name what it inherits from. */
  reachOf(start: (Name | undefined)[], bases: (Name | undefined)[] = []): Reach {
    const reach: Reach = { isHandedOver: false, isShared: false, called: new Set(), stored: [], instances: [] };
    const names = new Set(start);
    const take = (holder: Name | undefined): void => {
      for (const store of this.stores.get(holder!) ?? []) {
        reach.stored.push(store);
        names.add(store.fn);
      }
    };
    bases.forEach(take);
    for (const name of names) {
      take(name);
      reach.instances.push(...(this.made.get(name!) ?? []));
      if (typeof name === 'object' && 'exported' in name && name.exported === true) {
        reach.isShared = true;
        // `mix(Shapes.Box)`
        reach.isHandedOver ||= name.home?.scope.type === 'TSModuleBlock';
      }
      for (const fate of this.fates.get(name!) ?? []) {
        if (fate === 'handed' || (fate === 'exported' && this.readsExports)) reach.isHandedOver = true;
        else if (fate === 'shared' || fate === 'exported') reach.isShared = true;
        else if (typeof fate === 'string') continue;
        else if ('alias' in fate) names.add(fate.alias);
        else reach.called.add(fate.method);
      }
    }
    return reach;
  }

  private nameOf(node: t.Node, self: t.Node): Name | undefined {
    if (node.type === 'ThisExpression' || node.type === 'Super') return self;
    if (node.type === 'MetaProperty') return node.meta.name === 'new' ? ANY : undefined;
    if (node.type === 'ClassExpression' || node.type === 'NewExpression') return node;
    if (isCall(node)) {
      const callee = unwrap(node.callee);
      if (!isMember(callee)) return undefined;
      return /^(Object|Reflect)\.getPrototypeOf$/.test(nameOf(callee)) ? ANY : `${keyOf(callee)}()`;
    }
    if (!isMember(node)) return isClass(node) || hasFlag(node, Flag.Binding) ? undefined : variableOf(node);
    if (WAYS_FROM_AN_INSTANCE.has(keyOf(node))) return ANY;
    return variableRead(unwrap(node.object))?.kind === 'import' ? node : undefined;
  }

  private note(node: t.Node, fate: Fate, self: t.Node): void {
    if (isMember(node) && variableRead(unwrap(node.object))?.kind === 'import') this.importedMembers.push(node);
    this.readsExports ||=
      isMember(node) && isExports(node.object)
        ? !isWritten(node)
        : (isExports(node) || isGlobal(node, 'module')) && fate !== 'kept';
    if (node.type === 'ObjectExpression') for (const each of node.properties) this.store(node, each, each);
    else if (node.type === 'ClassBody') {
      for (const each of node.body) if ('static' in each && each.static) this.store(self, each, each);
    } else if (node.type === 'NewExpression') {
      const name = this.nameOf(unwrap(node.callee), self);
      if (name) add(this.made, name, node);
    } else if (node.type === 'ObjectPattern') {
      for (const each of node.properties)
        if (each.type === 'ObjectProperty' && WAYS_FROM_AN_INSTANCE.has(keyOf(each)))
          add(this.fates, ANY, fateIn(each.value));
    } else if (node.type === 'AssignmentExpression') {
      const target = unwrap(node.left);
      const object = isMember(target) ? unwrap(target.object) : undefined;
      const holder = object && !prototypeHolder(object) && this.nameOf(object, self);
      if (holder) this.store(holder, target, node.right);
    }
  }

  private store(holder: Name, place: t.Node, given: t.Node): void {
    if (place.type === 'SpreadElement' || isTypeOnly(place)) return;
    const value = unwrap(given === place && 'value' in given && given.value ? (given.value as t.Node) : given);
    const variable = variableRead(value);
    const held = variable && !variable.reassigned && variable.init ? variable.init : value;
    const key = keyOf(place as t.ObjectProperty);
    add(this.stores, holder, { key, fn: isFunction(held) ? held : undefined });
    // A getter may give any function.
    if ('kind' in held && held.kind === 'get') add(this.stores, holder, { key, fn: undefined });
  }
}

/** What stands for `this` inside `node`. In a static field or block, that is still the class. */
function ownerOfThis(node: t.Node): t.Node | undefined {
  if (isFunction(node)) return node.type === 'ArrowFunctionExpression' ? undefined : node;
  if (/^Class\w*Property$/.test(node.type)) return (node as t.ClassProperty).static ? undefined : node;
  return isClass(node) ? node : undefined;
}

function add<Value>(lists: Map<Name, Value[]>, name: Name, value: Value): void {
  if (!lists.get(name)?.push(value)) lists.set(name, [value]);
}
