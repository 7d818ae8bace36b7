import type * as t from '@babel/types';
import type { Outcome, Policy, Site, SiteKind, Skip } from '@inline/core';
import {
  annotation,
  assign,
  asTarget,
  binary,
  clone,
  createTemporary,
  declare,
  Flag,
  hasFlag,
  inlinedBody,
  keyOf,
  logical,
  pasted,
  reference,
  returns,
  setFlags,
  statement,
  unwrap,
  type Variable,
} from '@inline/core/ast';
import { resultOf } from '@inline/core/steps';
import type { Member, MemberKind } from './model';
import {
  checkMember,
  declareReceiver,
  replacementFor,
  reportSkip,
  subjectOf,
  targetOf,
  type CheckedMember,
  type MemberContext,
  type MemberTarget,
} from './paste-member';
import { privateCheck } from './private-check';

/** On the read of a getter that a speculation can test. It is called if the getter is inlined, and so needs the test. */
export const ON_CHECKED_GETTER = annotation<() => void>('onCheckedGetter');

/** Inlines getters and setters. The object's class must be certain, since a guard's lookup would run the accessor. */
export class Accessors implements SiteKind<MemberTarget, CheckedMember> {
  readonly policy: Policy<MemberTarget> = {
    // A speculation may yet be given up, so it does its own reporting.
    requestFor: (site, target) =>
      ON_CHECKED_GETTER.of(site.node)
        ? { by: 'flatten', reports: 'nothing', limits: 'hard' }
        : this.context.policy.requestFor(site, target),
  };

  constructor(private readonly context: MemberContext) {}

  resolve(site: Site): MemberTarget[] {
    const { node, around } = site;
    const { classes, targets } = this.context;
    const access = accessAt(site);
    if (access.type !== 'MemberExpression' || hasFlag(access, Flag.Decided)) return [];
    if (access === node && hasFlag(node, Flag.Reference)) return [];
    if (!classes.accessorKeys.has(keyOf(access))) return [];

    const reads = node.type !== 'AssignmentExpression' || node.operator !== '=';
    const kinds = [...(reads ? ['get' as const] : []), ...(access === node ? [] : ['set' as const])];
    const slot = targets.certain(access, around);
    if (!slot && classes.marked.has(keyOf(access))) this.reportIfLeft(site, access, kinds);
    // Other code may replace an unmarked accessor, unless it is private.
    const isCertain = (member: Member): boolean =>
      member.isMarked ||
      !!ON_CHECKED_GETTER.of(node) ||
      (member.key.startsWith('#') && hasFlag(access, Flag.Flatten) && classes.isInlinable(member));
    return kinds
      .flatMap((kind) => slot?.[kind] ?? [])
      .filter(isCertain)
      .map((member) => ({ ...targetOf(this.context, member, node), node: access }));
  }

  check(site: Site, { member }: MemberTarget): CheckedMember | Skip {
    const access = accessAt(site) as t.MemberExpression;
    if (access !== site.node && !site.room) return { code: 'NO_ROOM' };
    if (access !== site.node && access.object.type === 'Super')
      return { code: 'UNSUPPORTED_CALL', detail: 'assigned through `super`' };
    return checkMember(this.context, member, site);
  }

  rewrite(site: Site, admitted: CheckedMember[]): Outcome {
    const { node, room } = site;
    const access = accessAt(site) as t.MemberExpression;
    const [getter, setter] = ['get', 'set'].map((kind) => admitted.find(({ member }) => member.kind === kind));

    const statements: t.Statement[] = [];
    const self = declareReceiver(statements, room ? access.object : clone(access.object));
    const plain = (): t.MemberExpression =>
      setFlags(
        pasted({ ...access, object: reference(self), property: clone(access.property), leadingComments: null }),
        Flag.Decided,
      );
    const run = ({ member, callee, paste }: CheckedMember, args: t.Expression[]): t.Statement[] => [
      // In `a.#x += 1`, the check before the getter covers the setter too.
      ...(getter && member.kind === 'set' ? [] : privateCheck(access, self, member, callee.node, args)),
      ...paste(reference(self), args),
    ];
    ON_CHECKED_GETTER.of(node)?.();
    if (access === node) return replacementFor(this.context, site, statements, run(getter!, []));

    const get = (): t.Expression => (getter ? resultOf(run(getter, []), true)! : plain());
    const set = (value: Variable): t.Statement =>
      statement(setter ? resultOf(run(setter, [reference(value)]), true)! : assign(plain(), reference(value)));
    const setTo = (given: t.Expression): t.Expression => {
      const value = createTemporary('value');
      return inlinedBody([
        ...this.context.engine.inliner.placed([declare(value, given), set(value)]),
        returns(reference(value)),
      ]);
    };
    if (node.type === 'UpdateExpression') {
      const [value, result] = [createTemporary('value', 'let'), createTemporary('result')];
      const update = pasted({ ...node, argument: asTarget(reference(value)) as t.Expression, leadingComments: null });
      statements.push(declare(value, get()), declare(result, update), set(value));
      return replacementFor(this.context, site, statements, [returns(reference(result))]);
    }
    const { operator, right } = node as t.AssignmentExpression;
    const plainOperator = operator.slice(0, -1);
    const result = ['&&', '||', '??'].includes(plainOperator)
      ? logical(plainOperator as t.LogicalExpression['operator'], get(), setTo(right))
      : setTo(operator === '=' ? right : binary(plainOperator as t.BinaryExpression['operator'], get(), right));
    return replacementFor(this.context, site, [...statements, returns(result)], []);
  }

  /** Reports at the end, since escape analysis may still find the object's class and inline the accessor. */
  private reportIfLeft({ around }: Site, access: t.MemberExpression, kinds: MemberKind[]): void {
    const { engine, targets } = this.context;
    const members = kinds.flatMap((kind) => targets.likely(access, kind, around));
    engine.decisions.postpone(access, '', (left) => {
      for (const member of left === access ? members : []) {
        if (targets.declared(access)) reportSkip(this.context, member, access, { code: 'UNKNOWN_RECEIVER' });
        else engine.report.note('MAY_BE_ACCESSOR', subjectOf(member, access));
      }
    });
  }
}

/** `a.x` in `a.x`, `a.x += 1` and `a.x++`. */
function accessAt({ node }: Site): t.Node {
  return unwrap(
    node.type === 'AssignmentExpression' ? node.left : node.type === 'UpdateExpression' ? node.argument : node,
  );
}
