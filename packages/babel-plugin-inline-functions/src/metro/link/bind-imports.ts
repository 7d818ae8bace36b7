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
  Flag,
  hasFlag,
  logical,
  mapChildren,
  member,
  reference,
  sequence,
  statement,
  variableOf,
  type Variable,
} from '@inline/core/ast';
import { cached } from '@inline/core/sources';
import type { Sharing } from '../../profiled/sharing';
import { functionAt, type ImportRead, type Origin } from './find-imports';
import type { LoweredModule } from './lowered-module';

/** On a callee that Hermes can follow to one function. */
export const BOUND_TO = annotation<t.Function>('boundTo');

export class ImportBinder {
  private readonly loaded = new Map<LoweredModule, Variable>();
  private readonly slots = new Map<t.Node, Variable>();

  constructor(
    private readonly engine: Engine,
    private readonly sharing: Sharing,
  ) {}

  bind(reads: Map<t.Node, ImportRead>): void {
    const visit = (node: t.Node): t.Node => {
      const read = reads.get(node);
      const bound = read && this.bound(node as t.Expression, read);
      if (bound) return Object.assign(bound, { loc: node.loc });
      // The `0` of `(0, a.f)()` only keeps `a` from becoming `this`.
      const [zero, detached] =
        node.type === 'SequenceExpression' && node.expressions.length === 2 ? node.expressions : [];
      const result = zero?.type === 'NumericLiteral' && reads.has(detached!) ? visit(detached!) : undefined;
      if (result) return result === detached ? node : result;
      mapChildren(node, visit);
      return node;
    };
    visit(this.engine.program);
  }

  private bound(node: t.Expression, read: ImportRead): t.Expression | undefined {
    if (read.kind === 'require') return logical('||', reference(this.exportsOf(read.module)), node);
    if (read.kind === 'callee') {
      // Before the first assignment the exports are a plain object, which can no more be called than undefined can.
      const load = logical('||', reference(this.exportsOf(read.module)), node);
      return BOUND_TO.set(sequence([load, reference(this.slotFor(read.writes, 'exports'))]), functionAt(read.writes));
    }
    const value = this.valueOf(read);
    if (!value) return undefined;
    const { namespace, through, source, mayBeMissing } = read;
    // A variable holds the exports, and so the module has started to load. An assigned export needs no more than that.
    const isHeld = !!namespace.variable && hasFlag(namespace.variable, Flag.Initialised);
    const needed = isHeld && (through.length > 1 ? false : Array.isArray(source)) ? [] : through;
    const tests = [
      ...(namespace.variable && !isHeld ? [clone(namespace.variable)] : []),
      ...needed.map((module) => reference(this.exportsOf(module))),
    ];
    if (tests.length === 0) return BOUND_TO.set(reference(value), functionAt(source));
    const isLoaded = tests.reduce<t.Expression>((all, test) => logical('&&', all, test), tests.shift()!);
    if (mayBeMissing) return conditional(isLoaded, reference(value), node);
    return BOUND_TO.set(sequence([logical('||', isLoaded, node), reference(value)]), functionAt(source));
  }

  private valueOf({ source }: Origin): Variable | undefined {
    if (Array.isArray(source)) return this.slotFor(source, 'name');
    const variable = variableOf(source)!;
    const { top } = this.engine;
    return this.sharing.obstacle(variable, top) ? undefined : this.sharing.share(variable, top);
  }

  /** `exports.name = value` → `exports.name = name$ = value` */
  private slotFor(writes: t.AssignmentExpression[], kind: string): Variable {
    return cached(this.slots, writes[0], () => {
      const { property } = writes[0].left as t.MemberExpression;
      const slot = this.sharing.declare(`${property.type === 'Identifier' ? property.name : kind}$`, this.engine.top);
      for (const write of writes) write.right = assign(slot, write.right);
      return Object.assign(slot, { writtenElsewhere: true });
    });
  }

  /** The variable that gets a module's exports when the module has loaded. */
  private exportsOf(module: LoweredModule): Variable {
    return cached(this.loaded, module, () => {
      const name = /(\w+)(?:[\\/]index)?\.\w+$/.exec(module.bundled.path)?.[1].replace(/^\d/, '_$&') ?? 'module';
      const variable = this.sharing.declare(`${name}$`, this.engine.top);
      const exports =
        module.writesOfExports?.length === 0 && !module.parameter('exports').reassigned
          ? reference(module.parameter('exports'))
          : member(reference(module.parameter('module')), 'exports');
      module.factory.body.body.push(statement(assign(variable, exports)));
      return Object.assign(variable, { writtenElsewhere: true });
    });
  }
}
