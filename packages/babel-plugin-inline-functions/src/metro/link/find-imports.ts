// Finds the reads of imports in hot functions, and follows each through any barrels to the export that it gives.
import type * as t from '@babel/types';
import { analyseFunction, isWrittenThrough } from '@inline/core/analyse';
import {
  actsAsReference,
  eachChild,
  Flag,
  hasFlag,
  isFunction,
  isPattern,
  isPlainFunction,
  keyOf,
  variableOf,
} from '@inline/core/ast';
import {
  LoweredModule,
  soleValueOf,
  type BundledModule,
  type Export,
  type Loader,
  type Namespace,
} from './lowered-module';

/** Where a read ends up. */
export interface Origin {
  /** The modules on the way, of which the last one has the export. */
  through: LoweredModule[];
  /** The assignments to the export, or the variable that its getter reads. */
  source: t.AssignmentExpression[] | t.Identifier;
  /** The name may not be there even after the `require`, as while a barrel on the way is loading. */
  mayBeMissing: boolean;
}

export type ImportRead =
  /** `require(…).name` or `namespace.name`, of an ES module. `isHeld`: that variable surely has its value. */
  | ({ kind: 'export'; namespace: Namespace; isHeld: boolean; isCallee: boolean } & Origin)
  /** The callee of `require(…)(…)`, of a module that assigns a function to `module.exports`. */
  | { kind: 'callee'; module: LoweredModule; writes: t.AssignmentExpression[] }
  /** The `require(…)` of a JSON file. */
  | { kind: 'data'; path: string }
  /** An `importDefault(…)` or `importAll(…)`, whose result Metro keeps for good once the module has loaded. */
  | { kind: 'kept'; module: LoweredModule; loader: Loader }
  /** Any other `require(…)`. */
  | { kind: 'require'; module: LoweredModule };

const MAX_BARRELS = 8;

/** `isHot` is asked about each function. */
export function findImportReads(module: LoweredModule, isHot: (fn: t.Function) => boolean): Map<t.Node, ImportRead> {
  const reads = new Map<t.Node, ImportRead>();
  /** With the `a.f` of each `(0, a.f)(…)`. */
  const callees = new Set<t.Node>();
  const visit = (node: t.Node, key: string, parent: t.Node, isInHot: boolean): void => {
    if (isPattern(node)) return;
    if (key === 'callee') callees.add(node.type === 'SequenceExpression' ? node.expressions.at(-1)! : node);
    const read = isInHot ? readAt(module, node, key, parent, callees.has(node)) : undefined;
    if (read) return void reads.set(node, read);
    const isHotInside = isFunction(node) ? isHot(node) : isInHot;
    eachChild(node, (child, childKey) => visit(child, childKey, node, isHotInside));
  };
  visit(module.factory.body, 'body', module.factory, false);
  return reads;
}

function readAt(
  module: LoweredModule,
  node: t.Node,
  key: string,
  parent: t.Node,
  isCallee: boolean,
): ImportRead | undefined {
  if (node.type === 'MemberExpression' && !isWrittenThrough(node, parent)) {
    const namespace = module.namespaceAt(node.object);
    const origin = namespace && originOf(namespace.module, keyOf(node), 0);
    // `namespace.f()` passes the namespace as `this`.
    if (origin && (!actsAsReference(parent, key, node) || ignoresThis(origin)))
      return {
        kind: 'export',
        namespace,
        isHeld: isHeld(module, namespace),
        isCallee,
        ...origin,
        mayBeMissing: origin.mayBeMissing || mayHideFailure(module, namespace),
      };
  }
  const required = module.requiredBy(node);
  if (required?.path.endsWith('.json')) return { kind: 'data', path: required.path };
  const loader = (['importDefault', 'importAll'] as const).find((each) => module.requiredBy(node, each));
  const loaded = required ?? (loader && module.requiredBy(node, loader));
  const target = loaded && LoweredModule.of(loaded);
  if (!target || target.parameter('module').reassigned) return undefined;
  if (loader) return { kind: 'kept', module: target, loader };
  const writes = target.writesOfExports ?? [];
  const isCalled = parent.type === 'CallExpression' && key === 'callee' && writes.length > 0;
  return isCalled ? { kind: 'callee', module: target, writes } : { kind: 'require', module: target };
}

/**
 * Outside any module's loading, `require` may report a fatal error and give undefined. A read of that throws, unless
 * we leave it out for a variable, or a helper has wrapped it.
 */
function mayHideFailure({ factory }: LoweredModule, { variable, isInterop }: Namespace): boolean {
  return variable ? variableOf(variable)!.home?.activation !== factory : !!isInterop;
}

/** An ES module's imports come before its own code, so only an import cycle can call a function before them. */
function isHeld({ bundled, exports }: LoweredModule, { variable }: Namespace): boolean {
  if (!variable || hasFlag(variable, Flag.Initialised)) return !!variable;
  return !!exports && !bundled.hasOwnRequire() && !bundled.isOnCycle();
}

function originOf(bundled: BundledModule, name: string | undefined, depth: number): Origin | undefined {
  const module = LoweredModule.of(bundled);
  if (name === 'default' && module?.isOwnDefault() && !bundled.mayBeStubbed(name))
    return { through: [module], source: module.writesOfExports!, mayBeMissing: false };
  const exports = name !== undefined && depth < MAX_BARRELS ? module?.exports : undefined;
  if (!module || !exports || bundled.mayBeStubbed(name!)) return undefined;
  // An assignment to `exports.__proto__` makes no property.
  if (name === '__proto__') return undefined;
  // Until `exports.toString` is assigned, it is the one that every object has.
  if (name! in Object.prototype && !hasNameInTime(bundled, name!)) return undefined;
  const via = (origin: Origin | undefined, isHoisted: boolean): Origin | undefined =>
    origin && { ...origin, through: [module, ...origin.through], mayBeMissing: origin.mayBeMissing || !isHoisted };
  if (exports.named.has(name!)) {
    const own: Export | undefined = exports.named.get(name!);
    if (!own) return undefined;
    if ('writes' in own) return { through: [module], source: own.writes, mayBeMissing: false };
    const [{ value }, isHoisted] = [own, exports.hoisted.has(name!)];
    if (value.type === 'Identifier') return { through: [module], source: value, mayBeMissing: !isHoisted };
    const inner = value.type === 'MemberExpression' ? module.namespaceAt(value.object) : undefined;
    return via(inner && originOf(inner.module, keyOf(value as t.MemberExpression), depth + 1), isHoisted);
  }
  const stars = exports.stars.map((each) => module.namespaceAt(each)?.module);
  if (name === 'default' || stars.includes(undefined)) return undefined;
  const providers = stars.filter((each) => mayExport(each!, name!, depth + 1));
  const isCopied = providers.length === 1 && hasNameInTime(providers[0]!, name!);
  return isCopied ? via(originOf(providers[0]!, name, depth + 1), false) : undefined;
}

/** Whether no other module can find the name missing. `export *` would then miss it for good. */
function hasNameInTime(bundled: BundledModule, name: string): boolean {
  return !!LoweredModule.of(bundled)?.exports?.hoisted.has(name) || !bundled.isOnCycle();
}

function mayExport(bundled: BundledModule, name: string, depth: number): boolean {
  // The text settles it for most modules of a large barrel, which then need no parsing.
  if (bundled.isEsModule() && !bundled.code.includes(name) && !bundled.code.includes('Object.keys(')) return false;
  const module = LoweredModule.of(bundled);
  const exports = depth < MAX_BARRELS ? module?.exports : undefined;
  if (!exports || exports.named.has(name)) return true;
  return exports.stars.some((each) => {
    const inner = module!.namespaceAt(each)?.module;
    return !inner || mayExport(inner, name, depth + 1);
  });
}

/** The function that an export holds whenever it holds anything, if the code shows one. */
export function functionAt(source: Origin['source']): t.Function | undefined {
  const value = Array.isArray(source) ? soleValueOf(source) : source;
  const variable = value && variableOf(value);
  const fn = variable ? !variable.reassigned && variable.init : value;
  return fn && isPlainFunction(fn) ? fn : undefined;
}

function ignoresThis({ source }: Origin): boolean {
  const fn = functionAt(source);
  return !!fn && isPlainFunction(fn) && (fn.type === 'ArrowFunctionExpression' || !analyseFunction(fn).usesThis);
}
