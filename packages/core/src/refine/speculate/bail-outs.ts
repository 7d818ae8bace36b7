// Turns the guards of restartable code into bail-outs, so that no unknown code and no unknown value comes after them.
//
//     const add = v.add; if (add === vecAdd) { … } else invoke(add, v);
//         →    const add = v.add; if (add !== vecAdd) break attempt; …
import type * as t from '@babel/types';
import { ASSUMPTIONS } from '../../analyse/assumptions';
import { Flag, pasted, setFlags, variableOf } from '../../ast/annotations';
import {
  asTarget,
  binary,
  bind,
  block,
  breakFrom,
  declare,
  globalReference,
  ifElse,
  literal,
  logical,
  member,
  reference,
} from '../../ast/build';
import { replacing } from '../../ast/comments';
import { TEST, type Guard } from '../../ast/guards';
import { soleDeclarator, variableRead } from '../../ast/nodes';
import { mapLists, statementsOf } from '../../ast/statements';
import { createTemporary, type Variable } from '../../ast/variable';
import { mapChildren } from '../../ast/walk';
import type { Restartable } from './restartable';

export class BailOuts {
  /** A `break` to this label abandons the run. */
  readonly label = createTemporary('attempt', 'label');
  /** The variables of the lookups that have their bail-out. */
  private readonly tested = new Set<Variable | undefined>();

  /** Returns the statements with bail-outs, or nothing if they need no more. */
  addTo(list: t.Statement[], { guards, nodes }: Restartable): t.Statement[] | undefined {
    const methods = new Set([...guards.keys()].filter((method) => !this.tested.has(method)));
    const hasLoop = [...nodes.keys()].some(({ type }) => type === 'ForOfStatement');
    if (methods.size === 0 && !hasLoop) return undefined;

    const settle = (node: t.Node): t.Node => {
      const { guard, target } = TEST.of(node) ?? {};
      const { operator, left } = node as t.BinaryExpression;
      if (guard && guard.targets.at(-1) === target && methods.has(variableRead(left)))
        return literal(operator === '===');
      mapChildren(node, settle);
      return node;
    };
    list.forEach(settle);

    // The statements that go before a counted loop, and before any labels that it has.
    const preludes = new Map<t.Node, t.Statement[]>();
    const rewrite = (node: t.Statement): t.Statement[] => {
      const method = variableOf(soleDeclarator(node)?.id ?? node);
      if (methods.has(method)) {
        this.tested.add(method);
        return [node, this.unlessExpected(method!, guards.get(method)!)];
      }
      if (node.type === 'ForOfStatement' && nodes.has(node)) {
        const statements = this.countedLoop(node);
        preludes.set(statements.at(-1)!, statements.slice(0, -1));
        return replacing(node, statements);
      }
      const loop = node.type === 'LabeledStatement' ? statementsOf(node.body).at(-1) : undefined;
      const prelude = loop && preludes.get(loop);
      if (!prelude || statementsOf((node as t.LabeledStatement).body).length > prelude.length + 1) return [node];
      preludes.set(node, prelude);
      return [...prelude, Object.assign(node, { body: loop })];
    };
    return mapLists(list, (inner) => inner.flatMap(rewrite));
  }

  isBailOut(node: t.Node): boolean {
    return node.type === 'BreakStatement' && !!node.label && variableOf(node.label) === this.label;
  }

  private unlessExpected(method: Variable, guard: Guard): t.Statement {
    const misses = guard.targets.map((target): t.Expression =>
      TEST.set(binary('!==', reference(method), reference(target.savedMethod)), { guard, target }),
    );
    return this.bailOutIf(misses.reduce((left, right) => logical('&&', left, right)));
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
