import type * as t from '@babel/types';
import { Flag, pasted, setFlags, variableOf } from '../ast/annotations';
import {
  assign,
  asTarget,
  declaration,
  declare,
  ifElse,
  literal,
  logical,
  member,
  reference,
  statement,
} from '../ast/build';
import { clone } from '../ast/clone';
import { inheritComments, replacing } from '../ast/comments';
import { LOOKUP } from '../ast/guards';
import { unwrap, variableRead } from '../ast/nodes';
import { mapLists } from '../ast/statements';
import { createTemporary, type Variable } from '../ast/variable';
import { mapChildren, mentions } from '../ast/walk';
import { negate } from '../tidy/logic';
import { entriesOf, type Destructuring } from '../tidy/shapes';
import { unpack } from '../tidy/split-objects';
import { Fields } from './fields';
import type { Visit } from './flow';
import { contentsOf } from './holdings';
import type { Classes, Kind } from './kinds';
import { planWebs, type Plan } from './plan';
import { outcomesOf, storeOf, type Use } from './uses';
import type { Body } from './webs';

type Assignments = [Variable, t.Expression][];

/**
 * Gives an object a variable for each field, wherever it goes in a function. It is made only where it gets out.
 *
 *     let at = new Vec(0, 0); for (…) at = new Vec(at.x + 1, at.y); return at;
 *         →    let atX = 0, atY = 0; for (…) atX += 1; return new Vec(atX, atY);
 *
 * Returns the variables that it has taken apart, and their parts.
 */
export function dissolveObjects(body: Body, classes: Classes | undefined, hasTry: boolean): Variable[] {
  const plans = planWebs(body, classes);
  if (plans.length === 0) return [];
  const webs = plans.map((plan) => new Dissolver(plan, hasTry));
  const replacers = new Map(webs.flatMap((web) => web.replacers()));
  const replace = (node: t.Node): t.Node => {
    mapChildren(node, replace);
    const replacement = replacers.get(node)?.();
    return replacement ? inheritComments(replacement, node) : node;
  };
  body.list.forEach(replace);

  const before = new Map<t.Node | undefined, t.Statement[]>();
  const instead = new Map<t.Node, (kind: t.VariableDeclaration['kind'] | undefined) => t.Statement[]>();
  for (const web of webs) {
    for (const visit of web.plan.visits) {
      before.set(visit.anchor, [...(before.get(visit.anchor) ?? []), ...web.makeBefore(visit)]);
      if (web.rewrites(visit)) instead.set(visit.node, (kind) => web.rewrite(visit, kind));
    }
  }
  const rewrite = (node: t.Statement): t.Statement[] => {
    const isDeclaration = node.type === 'VariableDeclaration' && !before.has(node);
    const parts: t.Node[] = isDeclaration ? node.declarations : [node];
    if (!parts.some((part) => before.get(part)?.length || instead.has(part))) return [node];
    const kind = isDeclaration ? node.kind : undefined;
    const kept = (part: t.Node): t.Statement => (kind ? declaration(kind, [part as t.VariableDeclarator]) : node);
    return replacing(
      node,
      parts.flatMap((part) => [...(before.get(part) ?? []), ...(instead.get(part)?.(kind) ?? [kept(part)])]),
    );
  };
  body.list = [
    ...webs.flatMap((web) => web.declareForParameters()),
    ...mapLists(body.list, (list) => list.flatMap(rewrite)),
  ];
  return webs.flatMap((web) => web.fields.all());
}

class Dissolver {
  readonly fields: Fields;

  constructor(
    readonly plan: Plan,
    private readonly hasTry: boolean,
  ) {
    this.fields = new Fields(plan);
  }

  declareForParameters(): t.Statement[] {
    return [...this.plan.web.locals].flatMap(([variable, { isParameter }]) => {
      const { fields, tag } = this.fields.of(variable);
      return isParameter
        ? [
            ...[...fields.values()].map((field) => this.declareEmpty(field)),
            declare(tag, this.fields.tagFor(undefined)),
          ]
        : [];
    });
  }

  /** What takes the place of each use in an expression, once the uses inside it are replaced. */
  replacers(): [t.Node, () => t.Expression][] {
    return this.plan.visits.flatMap((visit) =>
      visit.uses.flatMap((use): [t.Node, () => t.Expression][] => {
        const kinds = this.kindsAt(visit, use);
        if (this.plan.finals.has(use)) return [[use.id, () => this.whole(use.variable, kinds)]];
        return kinds.some(Boolean) && /read|write|test/.test(use.type)
          ? [[use.node, () => this.access(use, kinds)]]
          : [];
      }),
    );
  }

  /** Makes the objects that get out in a step and are still needed after it. */
  makeBefore({ escapes, before }: Visit): t.Statement[] {
    const variables = new Set(escapes.filter((use) => !this.plan.finals.has(use)).map(({ variable }) => variable));
    return [...variables].flatMap((variable) => {
      const kinds = this.fields.kindsIn(contentsOf(before, variable));
      const value = this.whole(variable, kinds.filter(Boolean));
      for (const each of outcomesOf(value)) setFlags(each, Flag.Decided);
      const made = this.assignments([
        [variable, value],
        [this.fields.of(variable).tag, this.fields.tagFor(undefined)],
      ]);
      return kinds.includes(undefined) ? ifElse(negate(this.fields.is(variable, undefined)), made) : made;
    });
  }

  rewrites(visit: Visit): boolean {
    const [first] = visit.uses as (Use | undefined)[];
    if (first?.type === 'unpack') return !this.plan.finals.has(first) && this.kindsAt(visit, first).some(Boolean);
    return (
      visit.anchor === visit.node && this.plan.web.locals.has(variableOf(storeOf(visit.node)?.target ?? visit.node)!)
    );
  }

  /** `kind` is that of the declaration, if the step is one. */
  rewrite(visit: Visit, kind: Destructuring['kind']): t.Statement[] {
    const { target, value } = storeOf(visit.node)!;
    if (target.type !== 'Identifier') {
      const [use] = visit.uses;
      const kinds = this.kindsAt(visit, use);
      const valueAt = (key: string): t.Expression =>
        this.access({ ...use, type: 'read', key, node: member(reference(use.variable), key) }, kinds);
      return unpack(
        { kind, pattern: target as Destructuring['pattern'], source: use.variable },
        kinds.at(-1)!,
        valueAt,
      );
    }
    const variable = variableOf(target)!;
    if (!kind) return this.store(variable, value!, visit, (list) => this.assignments(list));

    const { fields, tag } = this.fields.of(variable);
    Object.assign(variable, {
      kind: 'let',
      reassigned: true,
      valueType: undefined,
      plainArray: false,
      init: undefined,
    });
    const undeclared = new Set([variable, ...fields.values(), tag]);
    const declareAll = (list: Assignments): t.Statement[] =>
      list.map(([each, init]) => (undeclared.delete(each), declare(each, init)));
    const isChoice = value && unwrap(value).type === 'ConditionalExpression';
    const stored = value
      ? this.store(variable, value, visit, isChoice ? (list) => this.assignments(list) : declareAll)
      : declareAll(variable.isResult ? [] : [[tag, this.fields.tagFor(undefined)]]);
    return [
      ...[...undeclared].map((each) => (isChoice || variable.isResult ? declare(each) : this.declareEmpty(each))),
      ...stored,
    ];
  }

  /** Nothing reads its first value, but after `undefined` a JIT boxes every number that it holds. */
  private declareEmpty(variable: Variable): t.Statement {
    return declare(variable, this.fields.mayBeNumber(variable) ? literal(0) : undefined);
  }

  private kindsAt({ before, during, escapes }: Visit, use: Use): (Kind | undefined)[] {
    const isMadeLast = escapes.some((each) => each.variable === use.variable && this.plan.finals.has(each));
    return this.fields.kindsIn(this.plan.contentsAt(use, isMadeLast ? before : during));
  }

  private whole(variable: Variable, kinds: (Kind | undefined)[]): t.Expression {
    return this.fields.choose(variable, kinds, (kind) =>
      kind ? this.fields.make(variable, kind) : reference(variable),
    );
  }

  private access({ type, variable, node, id, key }: Use, kinds: (Kind | undefined)[]): t.Expression {
    const original = pasted({ ...node, leadingComments: null, trailingComments: null }) as t.Expression;
    if (type === 'test') {
      const truth = node === id || (node as t.BinaryExpression).operator.startsWith('!');
      if (!kinds.includes(undefined)) return literal(truth);
      const isMade = this.fields.is(variable, undefined);
      return truth ? logical('||', negate(isMade), original) : logical('&&', isMade, original);
    }
    const guard = LOOKUP.of(node);
    const dependsOnKind = guard || (key === 'length' && kinds.some((kind) => kind?.isArray));
    return this.fields.choose(variable, dependsOnKind ? kinds : kinds.slice(0, kinds[0] ? 1 : 2), (kind) => {
      if (!kind) return original;
      const target = guard?.targets.find((each) => each.member === kind.blueprint?.methodAt(key!));
      const value = target ? reference(target.comparand) : this.fields.read(variable, kind, key!);
      if (type === 'read') return value;
      const write = kinds[0] ? original : clone(original);
      return Object.assign(write, { [write.type === 'UpdateExpression' ? 'argument' : 'left']: asTarget(value) });
    });
  }

  private store(
    variable: Variable,
    expression: t.Expression,
    visit: Visit,
    put: (list: Assignments) => t.Statement[],
  ): t.Statement[] {
    const value = unwrap(expression);
    if (value.type === 'ConditionalExpression') {
      const [taken, passed] = [value.consequent, value.alternate].map((each) => this.store(variable, each, visit, put));
      return [ifElse(value.test, taken, passed)];
    }
    const { fields, tag } = this.fields.of(variable);
    const kind = this.plan.kinds.get(value);
    if (kind) {
      const statements = kind.layout?.construct(value as t.NewExpression) ?? [];
      const last = statements.at(-1);
      // A constructor that always throws has no fields.
      if (kind.layout && last?.type !== 'ReturnStatement') return statements;
      const entries = new Map(entriesOf(kind.layout ? (statements.pop() as t.ReturnStatement).argument! : value));
      for (const key of this.fields.keys) if (!entries.has(key)) entries.set(key, literal(undefined));
      return [
        ...statements,
        ...put([
          ...[...entries].map(([key, each]): Assignments[0] => [fields.get(key)!, each]),
          [tag, this.fields.tagFor(kind)],
        ]),
      ];
    }
    const source = variableRead(value);
    const copy = visit.uses.find(({ type, id }) => type === 'copy' && id === value);
    const kinds = copy ? this.kindsAt(visit, copy) : [];
    if (!kinds.some(Boolean))
      return put([
        [variable, value],
        [tag, this.fields.tagFor(undefined)],
      ]);
    const theirs = this.fields.of(source!);
    const list: Assignments = [...fields].map(([key, field]) => [field, reference(theirs.fields.get(key)!)]);
    if (kinds.includes(undefined)) list.push([variable, value]);
    return put([...list, [tag, kinds.length > 1 ? reference(theirs.tag) : this.fields.tagFor(kinds[0])]]);
  }

  /** All at once, as far as anyone can tell: each new field is computed from the old ones, and a handler sees no mix. */
  private assignments(list: Assignments): t.Statement[] {
    const last: t.Statement[] = [];
    const first = list.map(([variable, value], index) => {
      const isStillNeeded = this.hasTry || list.slice(index + 1).some(([, later]) => mentions(later, variable));
      if (!isStillNeeded) return statement(assign(variable, value));
      const next = createTemporary(`next${variable.name[0].toUpperCase()}${variable.name.slice(1)}`);
      last.push(statement(assign(variable, reference(next))));
      return declare(next, value);
    });
    return [...first, ...last];
  }
}
