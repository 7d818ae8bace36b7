// Builds the code that takes the place of each use of an alias group's variables.
import type * as t from '@babel/types';
import type { AnalysedStep } from '../../analyse/escape/escape-analysis';
import { valuesOf } from '../../analyse/escape/points-to';
import { outcomesOf, storeOf, type Use } from '../../analyse/escape/uses';
import { Flag, pasted, setFlags, variableOf } from '../../ast/annotations';
import {
  assign,
  asTarget,
  declare,
  ifElse,
  literal,
  logical,
  member,
  reference,
  statement,
  type DeclarationKind,
} from '../../ast/build';
import { clone } from '../../ast/clone';
import { LOOKUP } from '../../ast/guards';
import { isPattern, unwrap } from '../../ast/nodes';
import { createTemporary, type Variable } from '../../ast/variable';
import { mentions } from '../../ast/walk';
import { negate } from '../logic';
import { entriesOf } from '../shapes';
import { unpack } from '../unpack';
import { Fields, type Tag } from './fields';
import type { ObjectType } from './object-types';
import type { Plan } from './plan';

type Assignment = [Variable, t.Expression];
/** Writes the assignments out, as declarations or as statements. */
type Emit = (list: Assignment[]) => t.Statement[];

export class GroupRewriter {
  readonly fields: Fields;

  constructor(
    readonly plan: Plan,
    private readonly hasTry: boolean,
  ) {
    this.fields = new Fields(plan);
  }

  /** Declares the fields and the tag of each parameter. The fields start empty: it holds the caller's real object. */
  declarationsForParameters(): t.Statement[] {
    return [...this.plan.group.locals].flatMap(([variable, { isParameter }]) => {
      if (!isParameter) return [];
      const empty = [...this.fields.of(variable).fields.values()].map((field) => this.declareEmpty(field));
      return [...empty, declare(...this.setTag(variable, undefined))];
    });
  }

  /** Pairs each use in an expression with a builder of its replacement. Call it after replacing any nested uses. */
  expressionBuilders(): [t.Node, () => t.Expression][] {
    return this.plan.steps.flatMap((step) =>
      step.uses.flatMap((use): [t.Node, () => t.Expression][] => {
        const tags = this.tagsAt(step, use);
        if (this.plan.finalEscapes.has(use)) return [[use.id, () => this.realValue(use.variable, tags)]];
        if (!tags.some(Boolean) || !/read|call|write|test/.test(use.type)) return [];
        return [[use.node, () => (use.type === 'test' ? this.nullCheck(use, tags) : this.access(use, tags))]];
      }),
    );
  }

  /** Allocates the objects that escape in a step and are still used after it: `if (isApart) p = { x }; log(p);` */
  allocationsBefore({ escapes, before }: AnalysedStep): t.Statement[] {
    const live = escapes.filter((use) => !this.plan.finalEscapes.has(use));
    return [...new Set(live.map(({ variable }) => variable))].flatMap((variable) => {
      const tags = this.fields.tagsOf(valuesOf(before, variable));
      const value = this.realValue(variable, tags.filter(Boolean));
      // Flag the new allocation, so that the next round of scalar replacement leaves it alone.
      for (const each of outcomesOf(value)) setFlags(each, Flag.Decided);
      const allocation = this.assignAll([[variable, value], this.setTag(variable, undefined)]);
      return tags.includes(undefined)
        ? ifElse(negate(this.fields.hasTag(variable, undefined)), allocation)
        : allocation;
    });
  }

  /** Whether the step destructures one of the variables, or declares or assigns one. */
  replacesStep(step: AnalysedStep): boolean {
    const [first] = step.uses as (Use | undefined)[];
    if (first?.type === 'unpack') return !this.plan.finalEscapes.has(first) && this.tagsAt(step, first).some(Boolean);
    const target = step.anchor === step.node && storeOf(step.node)?.target;
    return !!target && this.plan.group.locals.has(variableOf(target)!);
  }

  /** `kind` is that of the declaration, if the step is a declarator. */
  replaceStep(step: AnalysedStep, kind: DeclarationKind | undefined): t.Statement[] {
    const { target, value } = storeOf(step.node)!;
    if (isPattern(target)) {
      const [use] = step.uses;
      const tags = this.tagsAt(step, use);
      const valueAt = (key: string): t.Expression =>
        this.access({ ...use, type: 'read', key, node: member(reference(use.variable), key) }, tags);
      return unpack(kind, target, tags.at(-1)!, valueAt);
    }
    const variable = variableOf(target)!;
    return kind
      ? this.declaration(variable, value, step)
      : this.store(variable, value!, step, (list) => this.assignAll(list));
  }

  private declaration(variable: Variable, value: t.Expression | null | undefined, step: AnalysedStep): t.Statement[] {
    const { fields, tag } = this.fields.of(variable);
    Object.assign(variable, {
      kind: 'let',
      reassigned: true,
      valueType: undefined,
      plainArray: false,
      init: undefined,
    });
    const undeclared = new Set([variable, ...fields.values(), tag]);
    const declareAll: Emit = (list) => {
      for (const [each] of list) undeclared.delete(each);
      return list.map((each) => declare(...each));
    };
    const hasBranches = value && unwrap(value).type === 'ConditionalExpression';
    const stored = value
      ? this.store(variable, value, step, hasBranches ? (list) => this.assignAll(list) : declareAll)
      : declareAll(variable.isResult ? [] : [this.setTag(variable, undefined)]);
    const isAssignedNext = hasBranches || variable.isResult;
    return [...[...undeclared].map((each) => (isAssignedNext ? declare(each) : this.declareEmpty(each))), ...stored];
  }

  /** Declares an empty field. A numeric one gets 0: a JIT boxes numbers in a variable that has held `undefined`. */
  private declareEmpty(variable: Variable): t.Statement {
    return declare(variable, this.fields.mayBeNumber(variable) ? literal(0) : undefined);
  }

  private setTag(variable: Variable, tag: Tag): Assignment {
    return [this.fields.of(variable).tag, this.fields.tagValue(tag)];
  }

  private tagsAt({ before, during, escapes }: AnalysedStep, use: Use): Tag[] {
    const isAllocatedInPlace = escapes.some(
      (each) => each.variable === use.variable && this.plan.finalEscapes.has(each),
    );
    return this.fields.tagsOf(this.plan.valuesAt(use, isAllocatedInPlace ? before : during));
  }

  /** `p` → `isApart ? { x } : p` */
  private realValue(variable: Variable, tags: Tag[]): t.Expression {
    return this.fields.switchOnTag(variable, tags, (tag) =>
      tag ? this.fields.allocate(variable, tag) : reference(variable),
    );
  }

  /** `p !== null` → `isApart || p !== null` */
  private nullCheck({ variable, node, id }: Use, tags: Tag[]): t.Expression {
    const resultForObject = node === id || (node as t.BinaryExpression).operator.startsWith('!');
    if (!tags.includes(undefined)) return literal(resultForObject);
    const isReal = this.fields.hasTag(variable, undefined);
    return resultForObject ? logical('||', negate(isReal), copyOf(node)) : logical('&&', isReal, copyOf(node));
  }

  /** `p.x` → `isApart ? x : p.x`, and likewise for a write. */
  private access({ type, variable, node, key }: Use, tags: Tag[]): t.Expression {
    const original = copyOf(node);
    const guard = LOOKUP.of(node);
    const dependsOnType = guard || (key === 'length' && tags.some((tag) => tag?.isArray));
    // If the result does not depend on the type, all types share one field, so one case covers them all.
    const cases = dependsOnType ? tags : tags.slice(0, tags[0] ? 1 : 2);
    return this.fields.switchOnTag(variable, cases, (tag) => {
      if (!tag) return original;
      const target = guard?.targets.find((each) => each.member === tag.blueprint?.methodAt(key!));
      const value = target ? reference(target.savedMethod) : this.fields.read(variable, tag, key!);
      if (type !== 'write') return value;
      const write = tags[0] ? original : clone(original);
      return Object.assign(write, { [write.type === 'UpdateExpression' ? 'argument' : 'left']: asTarget(value) });
    });
  }

  private store(variable: Variable, expression: t.Expression, step: AnalysedStep, emit: Emit): t.Statement[] {
    const value = unwrap(expression);
    if (value.type === 'ConditionalExpression') {
      const branch = (each: t.Expression): t.Statement[] => this.store(variable, each, step, emit);
      return [ifElse(value.test, branch(value.consequent), branch(value.alternate))];
    }
    const type = this.plan.types.get(value);
    if (type) return this.storeAllocation(variable, value, type, emit);
    const copy = step.uses.find((use) => use.type === 'copy' && use.id === value);
    const tags = copy ? this.tagsAt(step, copy) : [];
    if (!tags.some(Boolean)) return emit([[variable, value], this.setTag(variable, undefined)]);

    const [to, from] = [this.fields.of(variable), this.fields.of(copy!.variable)];
    const list = [...to.fields].map(([key, field]): Assignment => [field, reference(from.fields.get(key)!)]);
    if (tags.includes(undefined)) list.push([variable, value]);
    return emit([...list, tags.length > 1 ? [to.tag, reference(from.tag)] : this.setTag(variable, tags[0])]);
  }

  private storeAllocation(variable: Variable, value: t.Expression, type: ObjectType, emit: Emit): t.Statement[] {
    const statements = type.layout?.construct(value as t.NewExpression) ?? [];
    // A constructor that always throws has no fields.
    if (type.layout && statements.at(-1)?.type !== 'ReturnStatement') return statements;
    const entries = new Map(entriesOf(type.layout ? (statements.pop() as t.ReturnStatement).argument! : value));
    for (const key of this.fields.keys) if (!entries.has(key)) entries.set(key, literal(undefined));
    const { fields } = this.fields.of(variable);
    const list = [...entries].map(([key, each]): Assignment => [fields.get(key)!, each]);
    return [...statements, ...emit([...list, this.setTag(variable, type)])];
  }

  /**
   * A parallel assignment: each value is computed from the old fields, and a `catch` never sees half of it done.
   *
   *     p = { x: p.y, y: p.x };    →    const nextX = y; y = x; x = nextX;
   */
  private assignAll(list: Assignment[]): t.Statement[] {
    const delayed: t.Statement[] = [];
    const first = list.map(([variable, value], index) => {
      const isStillNeeded = this.hasTry || list.slice(index + 1).some(([, later]) => mentions(later, variable));
      if (!isStillNeeded) return statement(assign(variable, value));
      const next = createTemporary(`next${variable.name[0].toUpperCase()}${variable.name.slice(1)}`);
      delayed.push(statement(assign(variable, reference(next))));
      return declare(next, value);
    });
    return [...first, ...delayed];
  }
}

/** A shallow copy without comments. Those go to the expression that replaces the original. */
function copyOf(node: t.Node): t.Expression {
  return pasted({ ...node, leadingComments: null, trailingComments: null }) as t.Expression;
}
