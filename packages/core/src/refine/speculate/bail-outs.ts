// Turns the guards of restartable code into bail-outs, so that no unknown code and no unknown value comes after them.
//
//     const add = v.add; if (add === vecAdd) { … } else invoke(add, v);
//         →    const add = v.add; if (add !== vecAdd) break attempt; …
import type * as t from '@babel/types';
import { ASSUMPTIONS } from '../../analyse/assumptions';
import { Flag, pasted, setFlags, setVariable, variableOf } from '../../ast/annotations';
import {
  asTarget,
  binary,
  bind,
  block,
  breakFrom,
  declare,
  globalReference,
  ifElse,
  inlinedBody,
  literal,
  logical,
  member,
  reference,
  returns,
  statement,
} from '../../ast/build';
import { clone } from '../../ast/clone';
import { replacing } from '../../ast/comments';
import { HANDOVER_TEST, TEST, type Guard } from '../../ast/guards';
import { isInlinedBody, isLoop } from '../../ast/nodes';
import { mapLists, statementsOf } from '../../ast/statements';
import { createTemporary, type Variable } from '../../ast/variable';
import { containsOwn, mapChildren, walk } from '../../ast/walk';

import { isArrayFallback, lookupIn, type Lookup } from './rare-paths';
import type { Restartable } from './restartable';

export type Place = (statements: t.Statement[]) => t.Statement[];

export class BailOuts {
  /** A `break` to this label abandons the run. */
  readonly label = createTemporary('attempt', 'label');
  /** The tests of handovers that have been taken to pass. They never change, so they run once, ahead of the copy. */
  readonly handovers = new Set<Variable>();
  /** The variables of the lookups that have their bail-out. */
  private readonly tested = new Set<Variable | undefined>();

  constructor(private readonly place: Place) {}

  /** Returns the statements with bail-outs, or nothing if they need no more. */
  addTo(list: t.Statement[], code: Restartable): t.Statement[] | undefined {
    const { guards, nodes } = code;
    const methods = new Set(
      [...guards].flatMap(([method, { targets }]) => (targets.length > 1 || this.tested.has(method) ? [] : [method])),
    );
    const needsRewrite = (node: t.Node): boolean =>
      node.type === 'ForOfStatement' || isArrayFallback(node) || code.passes(node);
    if (methods.size === 0 && ![...nodes.keys()].some(needsRewrite)) return undefined;
    for (const method of methods) this.tested.add(method);
    const newLookupIn = (node: t.Node): Lookup | undefined =>
      methods.has(lookupIn(node)?.method) ? lookupIn(node) : undefined;

    const rewriteExpression = (node: t.Node): t.Node => {
      if (code.passes(node) && HANDOVER_TEST.of(node)) {
        this.handovers.add(variableOf(node)!);
        return literal(true);
      }
      if (code.passes(node)) return this.settled(node as t.BinaryExpression);
      mapChildren(node, rewriteExpression);

      return node.type === 'SequenceExpression' && node.expressions.some(newLookupIn)
        ? this.asStatements(node, newLookupIn)
        : node;
    };
    list.forEach(rewriteExpression);

    const rewriteStatement = (node: t.Statement): t.Statement[] => {
      if (isArrayFallback(node) && nodes.has(node)) return [breakFrom(this.label)];
      const lookup = newLookupIn(node);
      if (lookup) return [...this.placed(node), this.unlessExpected(lookup.method, lookup.guard)];
      if (node.type !== 'ForOfStatement' || !nodes.has(node)) return this.placed(node);
      return replacing(node, this.countedLoop(node)).flatMap((each) => this.placed(each));
    };
    // For each rewritten statement, how many new ones stand before it. A label has to stay on its loop.
    const preludes = new Map<t.Node | undefined, number>();
    const rewrite = (node: t.Statement): t.Statement[] => {
      const inner = node.type === 'LabeledStatement' ? statementsOf(node.body) : [];
      const wasSplit = inner.length > 1 && preludes.get(inner.at(-1)) === inner.length - 1;
      const statements = wasSplit
        ? [...inner.slice(0, -1), Object.assign(node, { body: inner.at(-1) })]
        : rewriteStatement(node);
      if (isLoop(node) || wasSplit) preludes.set(statements.at(-1), statements.length - 1);
      return statements;
    };
    return mapLists(list, (inner) => inner.flatMap(rewrite));
  }

  isBailOut(node: t.Node): boolean {
    return node.type === 'BreakStatement' && !!node.label && variableOf(node.label) === this.label;
  }

  private placed(node: t.Statement): t.Statement[] {
    return containsOwn(node, isInlinedBody) ? this.place([node]) : [node];
  }

  /** `(add = v.add, …)` → `do { const add = v.add; if (add !== vecAdd) break attempt; return …; }` */
  private asStatements(
    { expressions }: t.SequenceExpression,
    lookupAt: (node: t.Node) => Lookup | undefined,
  ): t.Expression {
    const constants = new Map<Variable, Variable>();
    const parts = expressions.slice(0, -1).flatMap((each) => {
      const lookup = lookupAt(each);
      if (!lookup) return statement(each);
      const method = createTemporary(lookup.method.name);
      constants.set(lookup.method, method);
      this.tested.add(method);
      return [declare(method, lookup.value), this.unlessExpected(method, lookup.guard)];
    });
    const body = [...parts, returns(expressions.at(-1)!)];
    walk(block(body), (node) => {
      if (constants.has(variableOf(node)!)) setVariable(node, constants.get(variableOf(node)!));
    });
    return inlinedBody(body.flatMap((each) => this.placed(each)));
  }

  /** The last test of a guard. With one target the bail-out follows the lookup. With more it takes this test's place. */
  private settled(test: t.BinaryExpression): t.Expression {
    const { guard } = TEST.of(test)!;
    const result = literal(test.operator === '===');
    if (guard.targets.length === 1) return result;
    return inlinedBody([this.unlessExpected(variableOf(test.left)!, guard), returns(result)]);
  }

  private unlessExpected(method: Variable, guard: Guard): t.Statement {
    // A copy of the target, so that `passes` does not take this for the guard's own test.
    const target = { ...guard.targets.at(-1)! };
    return this.bailOutIf(TEST.set(binary('!==', reference(method), clone(target.original)), { guard, target }));
  }

  /**
   * The iterator of an array only reads it, and nothing in a restartable loop can change its length.
   *
   *     for (const s of list) …    →    if (list is no array) break attempt; for (let i = 0; i < length; i++) …
   */
  private countedLoop({ left, right, body }: t.ForOfStatement): t.Statement[] {
    const [list, length, index] = [createTemporary('list'), createTemporary('length'), createTemporary('i', 'let')];
    index.valueType = 'number';
    const plain = <N extends t.Node>(node: N): N => setFlags(node, ASSUMPTIONS.plainData | Flag.Decided);
    const builtIn = (object: t.Expression, key: string): t.Expression => setFlags(member(object, key), Flag.Inert);
    const iterator = plain(member(reference(list), builtIn(globalReference('Symbol'), 'iterator')));
    const values = builtIn(builtIn(globalReference('Array'), 'prototype'), 'values');
    const asUint32 = plain(binary('>>>', reference(length), literal(0)));
    const { kind, declarations } = left as t.VariableDeclaration;
    const element = bind(kind, declarations[0].id, plain(member(reference(list), reference(index))));
    return [
      declare(list, right),
      declare(length, plain(member(reference(list), 'length'))),
      this.bailOutIf(logical('||', binary('!==', iterator, values), binary('!==', asUint32, reference(length)))),
      pasted({
        type: 'ForStatement',
        init: declare(index, literal(0)),
        test: plain(binary('<', reference(index), reference(length))),
        update: pasted({
          type: 'UpdateExpression',
          operator: '++',
          prefix: false,
          argument: asTarget(reference(index)) as t.Expression,
        }),
        body: block([element, ...statementsOf(body)]),
      }),
    ];
  }

  private bailOutIf(test: t.Expression): t.Statement {
    return { ...ifElse(test, []), consequent: breakFrom(this.label) };
  }
}
