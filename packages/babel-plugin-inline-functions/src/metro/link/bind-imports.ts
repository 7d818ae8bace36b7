// Under Metro, a read of an import calls `require`, and a getter for each barrel on the way. In hot code it becomes a
// read of a variable that the exporting module keeps up to date. Hermes can then also inline small functions itself.
//
//     exports.add = add;             →    exports.add = add$ = add;  …  vec$ = exports;
//     (0, require(1).add)(a, b)      →    (vec$ || require(1).add, add$)(a, b)
//
// `vec$` is set once that module has loaded. Until then the read is made as before, so modules load when they did.
import type * as t from '@babel/types';
import type { Engine } from '@inline/core';
import {
  annotation,
  assign,
  clone,
  conditional,
  isFunction,
  literal,
  logical,
  mapChildren,
  member,
  reference,
  sequence,
  statement,
  unary,
  variableOf,
  WRITTEN_NAME,
  type Variable,
} from '@inline/core/ast';
import { cached } from '@inline/core/sources';
import { writtenName } from '../../profiled/outcomes';
import type { Sharing } from '../../profiled/sharing';
import { functionAt, type ImportRead, type Origin } from './find-imports';
import type { LoweredModule } from './lowered-module';

/** On a callee that Hermes can follow to one function. */
export const BOUND_TO = annotation<t.Function>('boundTo');

/** The loads that have surely been made by now in the running function. Undefined in one that can be suspended. */
type Made = Set<string> | undefined;

/** Nodes that evaluate all their children, in order. Of any other, only the child under `ALWAYS_FIRST` is sure to run. */
const STRAIGHT = new Set(
  `BlockStatement ExpressionStatement ReturnStatement VariableDeclaration VariableDeclarator CallExpression NewExpression
  MemberExpression BinaryExpression UnaryExpression SequenceExpression ArrayExpression ObjectExpression ObjectProperty`.split(
    /\s+/,
  ),
);
const ALWAYS_FIRST: Record<string, string> = {
  IfStatement: 'test',
  ConditionalExpression: 'test',
  LogicalExpression: 'left',
  SwitchStatement: 'discriminant',
};

export class ImportBinder {
  /** The variables of exports whose value may be taken before it is set. */
  readonly mayBeUnset = new Set<Variable>();
  private readonly loaded = new Map<LoweredModule, Variable>();
  private readonly caches = new Map<string, Variable>();
  private readonly slots = new Map<t.Node, Variable>();

  constructor(
    private readonly engine: Engine,
    private readonly sharing: Sharing,
  ) {}

  bind(reads: Map<t.Node, ImportRead>): void {
    const visit = (node: t.Node, made: Made): t.Node => {
      const read = reads.get(node);
      const bound = read && this.bound(node as t.Expression, read, made);
      if (bound) return Object.assign(WRITTEN_NAME.set(bound, writtenName(node)), { loc: node.loc });
      // The `0` of `(0, a.f)()` only keeps `a` from becoming `this`.
      const [zero, detached] =
        node.type === 'SequenceExpression' && node.expressions.length === 2 ? node.expressions : [];
      const result = zero?.type === 'NumericLiteral' && reads.has(detached!) ? visit(detached!, made) : undefined;
      if (result) return result === detached ? node : result;
      const isStraight = STRAIGHT.has(node.type) || (node.type === 'AssignmentExpression' && node.operator === '=');
      mapChildren(node, (child, key) => {
        // A field's value is computed later.
        if (node.type === 'ClassBody') return visit(child, undefined);
        if (isFunction(node)) return visit(child, node.async || node.generator ? undefined : new Set());
        return visit(child, isStraight || ALWAYS_FIRST[node.type] === key ? made : made && new Set(made));
      });
      return node;
    };
    if (reads.size > 0) visit(this.engine.program, undefined);
  }

  private bound(node: t.Expression, read: ImportRead, made: Made): t.Expression | undefined {
    switch (read.kind) {
      case 'data': {
        const cache = cached(this.caches, read.path, () => this.declare('data'));
        return logical('||', reference(cache), assign(cache, node));
      }
      case 'kept': {
        const cache = cached(this.caches, `${read.loader} ${read.module.bundled.path}`, () => this.declare('imported'));
        const isLoaded = reference(this.loadedOf(read.module));
        return logical('||', reference(cache), conditional(isLoaded, assign(cache, node), clone(node)));
      }
      case 'require': {
        const loaded = (): t.Expression => reference(this.loadedOf(read.module));
        return read.module.writesOfExports
          ? logical('||', loaded(), node)
          : conditional(loaded(), member(loaded(), 'exports'), node);
      }
      case 'callee': {
        // Before the first assignment the exports are a plain object, which can no more be called than undefined can.
        const slot = this.slotFor(read.writes);
        // A `require` that has reported a fatal error gives undefined, whatever the module had exported by then.
        const load = logical('||', node, assign(slot, unary('void', literal(0))));
        return BOUND_TO.set(this.afterLoad([read.module], [], load, slot, made), functionAt(read.writes));
      }
      default:
        return this.boundExport(node, read, made);
    }
  }

  private boundExport(node: t.Expression, read: ImportRead & { kind: 'export' }, made: Made): t.Expression | undefined {
    const { namespace, through, source, mayBeMissing, isHeld, isCallee } = read;
    const value = this.valueOf(read);
    if (!value) return undefined;
    if (!isCallee && !through.at(-1)!.setsWhileLoading(source)) this.mayBeUnset.add(value);
    const holder = namespace.variable && !isHeld ? [namespace.variable] : [];
    if (mayBeMissing) return conditional(this.isLoaded(through, holder), reference(value), node);
    // Once a variable holds the exports, an export that is assigned needs no more. A getter may load, or throw.
    const isAssigned = through.length === 1 && Array.isArray(source);
    const needed = namespace.variable && isAssigned ? [] : through;
    return BOUND_TO.set(
      this.afterLoad(needed, holder, node, value, Array.isArray(source) ? made : undefined),
      functionAt(source),
    );
  }

  /** `(loaded || read, value)`, or just `value` if there is nothing to test or this function has made the load before. */
  private afterLoad(
    modules: LoweredModule[],
    holder: t.Identifier[],
    read: t.Expression,
    value: Variable,
    made: Made,
  ): t.Expression {
    const key = [...holder.map(({ name }) => name), ...modules.map(({ bundled }) => bundled.path)].join('\0');
    if (key === '' || made?.has(key)) return reference(value);
    made?.add(key);
    return sequence([logical('||', this.isLoaded(modules, holder), read), reference(value)]);
  }

  private isLoaded(modules: LoweredModule[], holder: t.Identifier[]): t.Expression {
    const tests: t.Expression[] = [...holder.map(clone), ...modules.map((each) => reference(this.loadedOf(each)))];
    return tests.reduce((all, test) => logical('&&', all, test));
  }

  private valueOf({ source }: Origin): Variable | undefined {
    if (Array.isArray(source)) return this.slotFor(source);
    const variable = variableOf(source)!;
    const { top } = this.engine;
    return this.sharing.obstacle(variable, top) ? undefined : this.sharing.share(variable, top);
  }

  /** `exports.name = value` → `exports.name = name$ = value` */
  private slotFor(writes: t.AssignmentExpression[]): Variable {
    return cached(this.slots, writes[0], () => {
      const { property } = writes[0].left as t.MemberExpression;
      const key = property.type === 'Identifier' ? property.name : 'exported';
      const fn = functionAt(writes);
      const slot = this.declare((/^(default|exports)$/.test(key) && fn && 'id' in fn && fn.id?.name) || key);
      for (const write of writes) write.right = assign(slot, write.right);
      return slot;
    });
  }

  /** The variable that is set when a module has loaded: to its exports, or to `module` if those may yet be replaced. */
  private loadedOf(module: LoweredModule): Variable {
    return cached(this.loaded, module, () => {
      const name = /(\w+)(?:[\\/]index)?\.\w+$/.exec(module.bundled.path)?.[1].replace(/^\d/, '_$&') ?? '';
      const variable = this.declare(`${name}Module`);
      const [own, exports] = [module.parameter('module'), module.parameter('exports')];
      const writes = module.writesOfExports;
      const value = !writes
        ? reference(own)
        : writes.length === 0 && !exports.reassigned
          ? reference(exports)
          : member(reference(own), 'exports');
      module.factory.body.body.push(statement(assign(variable, value)));
      return variable;
    });
  }

  private declare(name: string): Variable {
    return Object.assign(this.sharing.declare(`${name}$`, this.engine.top), {
      reassigned: true,
      writtenElsewhere: true,
    });
  }
}
