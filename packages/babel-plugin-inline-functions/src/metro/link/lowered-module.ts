// Reads a module as Metro has compiled it: a factory function, in which imports and exports are CommonJS.
import type * as t from '@babel/types';
import { analyseFunction, isUndefined, isWrittenThrough, resolve } from '@inline/core/analyse';
import {
  containsOwn,
  eachChild,
  isFunction,
  isGlobal,
  isMember,
  keyOf,
  nameOf,
  statement,
  topSurroundings,
  variableOf,
  type PlainFunction,
  type Variable,
} from '@inline/core/ast';
import { cached } from '@inline/core/sources';
import { MODULE_FACTORY } from '../../profiled/nesting';
import { stubColdBodies } from './cold-bodies';

/** A module of the bundle, as the adapter supplies it. */
export interface BundledModule {
  path: string;
  /** The compiled text. */
  code: string;
  /** Undefined if the module must stay as it is. The same tree is returned each time. */
  factory(): t.FunctionExpression | undefined;
  /** Gives the nodes of the factory under `root` their places in the source. Call it once for each. */
  locate<N extends t.Node>(root: N): N;
  /** Whether the profile has a function of the factory, before that is located. */
  isInProfile(fn: t.Function): boolean;
  /** The module that `require(dependencyMap[index])` loads. */
  dependency(index: number): BundledModule | undefined;
  /** Whether it was written with `import` or `export`. Then only the module itself writes to its exports. */
  isEsModule(): boolean;
  /** Whether its source calls `require` itself. */
  hasOwnRequire(): boolean;
  isOnCycle(): boolean;
  /** Whether a module that imports it seems to replace this export. */
  mayBeStubbed(name: string): boolean;
}

/** The parameters of a factory, by their index. */
const PARAMETERS = { require: 1, importDefault: 2, importAll: 3, module: 4, exports: 5, dependencyMap: 6 };

export type Loader = 'require' | 'importDefault' | 'importAll';

/** How one name is exported: by assignments to `exports.name`, or by a getter that returns `value`. */
export type Export = { writes: t.AssignmentExpression[] } | { value: t.Expression };

export interface Exports {
  /** Undefined for a name that is exported in some other way. */
  named: Map<string, Export | undefined>;
  /** The names that are there before the module loads any other. */
  hoisted: Set<string>;
  /** The operands of `export * from`. */
  stars: t.Expression[];
}

/** What an expression evaluates to: the exports of `module`. */
export interface Namespace {
  module: BundledModule;
  /** The variable's reference, if the module was loaded into one. Otherwise the expression is the `require`. */
  variable?: t.Identifier;
  /** It went through a helper, which wraps the exports unless they are those of an ES module. */
  isInterop?: boolean;
}

/** A use of one of the factory's parameters, with the nodes between the factory and it. */
interface Reference {
  node: t.Node;
  ancestors: t.Node[];
}

const HELPER = /[\\/]@babel[\\/]runtime[\\/]helpers[\\/]/;
const INTEROP_HELPER = /[\\/]@babel[\\/]runtime[\\/]helpers[\\/]interopRequire(Default|Wildcard)\.js$/;

export class LoweredModule {
  private static readonly all = new WeakMap<BundledModule, LoweredModule | undefined>();
  /**
   * The assignments to `module.exports`, if they all run while the module loads and no other code can reach `module`.
   * So once the module has loaded, `require` gives the same value each time.
   */
  readonly writesOfExports: t.AssignmentExpression[] | undefined;
  /** Undefined unless it was an ES module, and does nothing with `exports` but what a compiler makes of `export`. */
  readonly exports: Exports | undefined;
  private readonly references = new Map<Variable | undefined, Reference[]>();

  static of(bundled: BundledModule): LoweredModule | undefined {
    return cached(LoweredModule.all, bundled, () => {
      const factory = bundled.factory();
      if (!factory) return undefined;
      const root = statement(MODULE_FACTORY.set(factory, true));
      const { hasDirectEval } = resolve(root, topSurroundings(root, 'sloppy'), { mayBeScript: false });
      return hasDirectEval ? undefined : new LoweredModule(bundled, factory);
    });
  }

  private constructor(
    readonly bundled: BundledModule,
    readonly factory: t.FunctionExpression,
  ) {
    for (const name of ['require', 'module', 'exports'] as const) this.references.set(this.parameter(name), []);
    const ancestors: t.Node[] = [];
    const visit = (node: t.Node): void => {
      if (node.type === 'Identifier')
        return void this.references.get(variableOf(node))?.push({ node, ancestors: [...ancestors] });
      ancestors.push(node);
      eachChild(node, visit);
      ancestors.pop();
    };
    visit(factory.body);
    this.writesOfExports = this.findWritesOfExports();
    this.exports = this.findExports();
    // Binding an import edits the writes of an export, and follows the value of a getter.
    const values = [...(this.exports?.named.values() ?? [])].flatMap((own) => (own && 'value' in own ? own.value : []));
    const uses = [...this.referencesTo('exports'), ...this.referencesTo('module')].map(({ node }) => node);
    stubColdBodies(factory, bundled, new Set([...values, ...uses]));
    bundled.locate(factory);
  }

  parameter(name: keyof typeof PARAMETERS): Variable {
    return variableOf(this.factory.params[PARAMETERS[name]])!;
  }

  /** The module that `node` loads, if it is a call of `loader`. */
  requiredBy(node: t.Node, loader: Loader = 'require'): BundledModule | undefined {
    if (node.type !== 'CallExpression' || !this.isParameter(node.callee, loader)) return undefined;
    const [id] = node.arguments;
    const isIndexed = id?.type === 'MemberExpression' && this.isParameter(id.object, 'dependencyMap');
    return isIndexed && id.property.type === 'NumericLiteral' ? this.bundled.dependency(id.property.value) : undefined;
  }

  /** `require(…)`, or a variable that holds one, perhaps through an interop helper. */
  namespaceAt(node: t.Node): Namespace | undefined {
    const required = this.requiredBy(node);
    if (required) return { module: required };
    if (node.type === 'CallExpression' && node.arguments.length === 1 && this.isInteropHelper(node.callee)) {
      const inner = this.namespaceAt(node.arguments[0]);
      return inner && { ...inner, isInterop: true };
    }
    const variable = node.type === 'Identifier' ? variableOf(node) : undefined;
    const held =
      variable?.init &&
      !variable.reassigned &&
      variable.init.type === 'CallExpression' &&
      this.namespaceAt(variable.init);
    return held ? { ...held, variable: node as t.Identifier } : undefined;
  }

  /**
   * Whether it is a helper of Babel's runtime that is its own `default`, as most are:
   *
   *     module.exports = helper, module.exports.__esModule = true, module.exports.default = module.exports;
   */
  isOwnDefault(): boolean {
    if (!HELPER.test(this.bundled.path) || this.writesOfExports?.length !== 1 || this.bundled.isOnCycle()) return false;
    const last = this.factory.body.body.at(-1);
    const parts =
      last?.type === 'ExpressionStatement' && last.expression.type === 'SequenceExpression'
        ? last.expression.expressions
        : [];
    const isExports = (node: t.Node): boolean =>
      isMember(node) && this.isParameter(node.object, 'module') && keyOf(node) === 'exports';
    const valueOf = (key: string, node: t.Node | undefined): t.Node | false =>
      node?.type === 'AssignmentExpression' &&
      isMember(node.left) &&
      isExports(node.left.object) &&
      keyOf(node.left) === key &&
      node.right;
    const own = valueOf('default', parts[2]);
    return (
      parts.length === 3 &&
      parts[0] === this.writesOfExports[0] &&
      !!valueOf('__esModule', parts[1]) &&
      !!own &&
      isExports(own)
    );
  }

  /** Whether an export, given by its writes or by the variable of its getter, has its value before an importer can read it. */
  setsWhileLoading(source: t.AssignmentExpression[] | t.Identifier): boolean {
    const value = Array.isArray(source) ? soleValueOf(source) : source;
    const variable = value && variableOf(value);
    if (!value || variable?.reassigned) return false;
    if (variable?.kind !== 'function' && this.bundled.isOnCycle()) return false;
    const isPlain = ({ type }: t.Node): boolean => type === 'ExpressionStatement' || type === 'VariableDeclaration';
    const sets = (node: t.Node): boolean => node === value || (!Array.isArray(source) && node === variable?.init);
    return (
      (!Array.isArray(source) && variable?.kind === 'function') ||
      this.factory.body.body.some((each) => isPlain(each) && containsOwn(each, sets))
    );
  }

  private findWritesOfExports(): t.AssignmentExpression[] | undefined {
    const writes: t.AssignmentExpression[] = [];
    for (const { node, ancestors } of this.referencesTo('module')) {
      const [parent, above] = [ancestors.at(-1)!, ancestors.at(-2)];
      if (parent.type === 'UnaryExpression' && parent.operator === 'typeof') continue;
      if (!isMember(parent) || parent.object !== node || keyOf(parent) === undefined) return undefined;
      if (above && 'callee' in above && above.callee === parent) return undefined;
      const isWritten = isWrittenThrough(parent, above?.type === 'ObjectProperty' ? ancestors.at(-3) : above);
      if (keyOf(parent) !== 'exports' || !isWritten) continue;
      if (above?.type !== 'AssignmentExpression' || above.operator !== '=' || !runsAtOnce(ancestors)) return undefined;
      writes.push(above);
    }
    return writes;
  }

  private findExports(): Exports | undefined {
    if (this.referencesTo('module').length > 0 || !this.bundled.isEsModule()) return undefined;
    const exports: Exports = { named: new Map(), hoisted: new Set(), stars: [] };
    const head = this.head();
    const add = (name: string, own: Export | undefined, [, top]: t.Node[]): void => {
      if (head.has(top)) exports.hoisted.add(name);
      const earlier = exports.named.get(name);
      if (earlier && own && 'writes' in earlier && 'writes' in own) earlier.writes.push(...own.writes);
      else exports.named.set(name, exports.named.has(name) ? undefined : own);
    };
    for (const { node, ancestors } of this.referencesTo('exports')) {
      const [parent, above] = [ancestors.at(-1)!, ancestors.at(-2)];
      const name = isMember(parent) && parent.object === node ? keyOf(parent) : undefined;
      // The module's own code may loop over keys too, and write an export there.
      const looped = name === undefined && ancestors[2] && operandOfStar(ancestors[2]);
      const star = looped && this.namespaceAt(looped) && keepsStarLive(node, ancestors, looped) && looped;
      const defined = definedBy(parent, node);
      if (star) {
        if (!exports.stars.includes(star)) exports.stars.push(star);
      } else if (name !== undefined && above?.type === 'AssignmentExpression' && above.left === parent) {
        add(name, above.operator === '=' ? { writes: [above] } : undefined, ancestors);
      } else if (defined && !ancestors.some(isFunction)) {
        add(defined.name, defined.value && { value: defined.value }, ancestors);
      } else return undefined;
    }
    return exports.named.has('__esModule') ? exports : undefined;
  }

  /** The statements that run before any other module can. Under `inlineRequires`, any call may load one. */
  private head(): Set<t.Node> {
    const { body } = this.factory.body;
    const runsCode = (node: t.Node): boolean =>
      /^(Call|OptionalCall|New|TaggedTemplate)Expression$/.test(node.type) &&
      !isCallOf(node, 'Object', 'defineProperty') &&
      !HELPER.test(this.requiredBy(node)?.path ?? '');
    const end = body.findIndex((node) => !isFunction(node) && containsOwn(node, runsCode));
    return new Set(body.slice(0, end < 0 ? undefined : end).filter(({ type }) => type === 'ExpressionStatement'));
  }

  private isParameter(node: t.Node, name: keyof typeof PARAMETERS): boolean {
    return variableOf(node) === this.parameter(name) && !this.parameter(name).reassigned;
  }

  /** Babel's helper, imported from its runtime. It is `require(…)` or `require(…).default`, maybe in a variable. */
  private isInteropHelper(node: t.Node): boolean {
    const variable = variableOf(node);
    const value = variable ? !variable.reassigned && variable.init : node;
    if (value && isFunction(value)) return returnsEsModules(value);
    const required = value && this.requiredBy(isMember(value) && keyOf(value) === 'default' ? value.object : value);
    return !!required && INTEROP_HELPER.test(required.path);
  }

  private referencesTo(name: 'require' | 'module' | 'exports'): Reference[] {
    return this.references.get(this.parameter(name))!;
  }
}

/** The one value that the writes give an export, besides the `void 0` that comes first. */
export function soleValueOf(writes: t.AssignmentExpression[]): t.Expression | undefined {
  const lastOf = (value: t.Expression): t.Expression =>
    value.type === 'AssignmentExpression' ? lastOf(value.right) : value;
  const values = writes.map(lastOf).filter((value) => !isUndefined(value));
  return values.length === 1 ? values[0] : undefined;
}

/** Whether every function among these nodes is called where it is written, runs to its end at once, and cannot get hold of itself. */
function runsAtOnce(ancestors: t.Node[]): boolean {
  return ancestors.every((node, index) => {
    const parent = ancestors[index - 1];
    if (node.type === 'ClassBody') return false;
    return (
      !isFunction(node) ||
      (parent.type === 'CallExpression' &&
        parent.callee === node &&
        !node.async &&
        !node.generator &&
        !('id' in node && node.id) &&
        analyseFunction(node as PlainFunction).usesArguments !== 'object')
    );
  });
}

function isCallOf(node: t.Node, object: string, key: string): node is t.CallExpression {
  const callee = node.type === 'CallExpression' && node.callee;
  return !!callee && isMember(callee) && isGlobal(callee.object, object) && keyOf(callee) === key;
}

/** The `x` of `Object.keys(x).forEach(…)`, which is what `export * from` becomes. */
function operandOfStar(node: t.Node): t.Expression | undefined {
  const callee = node.type === 'CallExpression' && node.callee;
  const keys = callee && isMember(callee) && keyOf(callee) === 'forEach' && callee.object;
  return keys && isCallOf(keys, 'Object', 'keys') ? (keys.arguments[0] as t.Expression) : undefined;
}

/**
 * Whether this use of `exports`, in a loop over the keys of `operand`, only looks or defines a getter of the same key.
 * Babel's loose mode writes `exports[key] = operand[key]`, which later writes do not reach.
 */
function keepsStarLive(exports: t.Node, ancestors: t.Node[], operand: t.Expression): boolean {
  const parent = ancestors.at(-1)!;
  if (isMember(parent)) return !isWrittenThrough(parent, ancestors.at(-2));
  if (parent.type !== 'CallExpression') return parent.type === 'BinaryExpression';
  if (nameOf(parent.callee) === 'Object.prototype.hasOwnProperty.call') return true;
  if (!isCallOf(parent, 'Object', 'defineProperty')) return false;
  const [target, key, descriptor] = parent.arguments;
  const value = descriptor?.type === 'ObjectExpression' ? valueOfGetter(descriptor) : undefined;
  if (target !== exports || value?.type !== 'MemberExpression' || !value.computed) return false;
  const isSame = (a: t.Node, b: t.Node): boolean => !!variableOf(a) && variableOf(a) === variableOf(b);
  const isOperand = operand.type === 'Identifier' ? isSame(value.object, operand) : value.object.type === operand.type;
  return isOperand && isSame(value.property, key);
}

/** `Object.defineProperty(exports, 'name', { get() { return value; } })` */
function definedBy(call: t.Node, exports: t.Node): { name: string; value: t.Expression | undefined } | undefined {
  if (!isCallOf(call, 'Object', 'defineProperty')) return undefined;
  const [target, name, descriptor] = call.arguments;
  if (target !== exports || name?.type !== 'StringLiteral' || descriptor?.type !== 'ObjectExpression') return undefined;
  return { name: name.value, value: valueOfGetter(descriptor) };
}

function valueOfGetter({ properties }: t.ObjectExpression): t.Expression | undefined {
  const getter = properties.find((each) => each.type !== 'SpreadElement' && keyOf(each) === 'get');
  const fn = getter?.type === 'ObjectProperty' ? getter.value : getter;
  return fn && isFunction(fn) && !fn.async && !fn.generator ? returnedBy(fn) : undefined;
}

function returnedBy({ body }: t.Function): t.Expression | undefined {
  if (body.type !== 'BlockStatement') return body;
  const [first] = body.body;
  return (first?.type === 'ReturnStatement' && first.argument) || undefined;
}

/** `function (e) { return e && e.__esModule ? e : …; }`, which is the interop helper written into the module. */
function returnsEsModules(fn: t.Function): boolean {
  const value = returnedBy(fn);
  const isParameter = (node: t.Node): boolean =>
    node.type === 'Identifier' && !!fn.params[0] && variableOf(node) === variableOf(fn.params[0]);
  if (value?.type !== 'ConditionalExpression' || !isParameter(value.consequent) || fn.async || fn.generator)
    return false;
  const { test } = value;
  if (test.type !== 'LogicalExpression' || test.operator !== '&&' || !isParameter(test.left)) return false;
  return isMember(test.right) && isParameter(test.right.object) && keyOf(test.right) === '__esModule';
}
