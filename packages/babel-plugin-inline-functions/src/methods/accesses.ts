import type * as t from '@babel/types';
import type { Outcome, Site, SiteKind, Skip } from '@inline/core';
import {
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
import { brandCheck } from './brand';
import type { InliningPolicy } from '../policy';
import type { MemberKind } from './model';
import {
  checkMember,
  receiverIn,
  reportSkip,
  standIn,
  subjectOf,
  targetOf,
  type CheckedMember,
  type MemberTarget,
  type Parts,
} from './paste-member';

/** Inlines getters and setters. To look one up is to run it, so there is no guard: the object has to be known. */
export class Accesses implements SiteKind<MemberTarget, CheckedMember> {
  readonly policy: InliningPolicy;

  constructor(private readonly parts: Parts) {
    this.policy = parts.policy;
  }

  resolve(site: Site): MemberTarget[] {
    const { node, around } = site;
    const { directory, targets } = this.parts;
    const access = accessAt(site);
    if (access.type !== 'MemberExpression' || hasFlag(access, Flag.Decided)) return [];
    if (access === node && hasFlag(node, Flag.Reference)) return [];
    if (!directory.marked.get(keyOf(access))?.some(({ kind }) => kind === 'get' || kind === 'set')) return [];

    const reads = node.type !== 'AssignmentExpression' || node.operator !== '=';
    const kinds = [...(reads ? ['get' as const] : []), ...(access === node ? [] : ['set' as const])];
    const slot = targets.certain(access, around);
    if (!slot) this.reportIfLeft(site, access, kinds);
    return kinds
      .flatMap((kind) => (slot?.[kind]?.isMarked ? slot[kind] : []))
      .map((member) => ({ ...targetOf(this.parts, member, node), node: access }));
  }

  check(site: Site, { member }: MemberTarget): CheckedMember | Skip {
    const access = accessAt(site) as t.MemberExpression;
    if (access !== site.node && !site.room) return { code: 'NO_ROOM' };
    if (access !== site.node && access.object.type === 'Super')
      return { code: 'UNSUPPORTED_CALL', detail: 'assigned through `super`' };
    return checkMember(this.parts, member, site);
  }

  rewrite(site: Site, admitted: CheckedMember[]): Outcome {
    const { node, room } = site;
    const access = accessAt(site) as t.MemberExpression;
    const [getter, setter] = ['get', 'set'].map((kind) => admitted.find(({ member }) => member.kind === kind));

    const statements: t.Statement[] = [];
    const self = receiverIn(statements, room ? access.object : clone(access.object));
    const plain = (): t.MemberExpression =>
      setFlags(
        pasted({ ...access, object: reference(self), property: clone(access.property), leadingComments: null }),
        Flag.Decided,
      );
    const run = ({ member, callee, paste }: CheckedMember, args: t.Expression[]): t.Statement[] => [
      // The getter has checked already.
      ...(getter && member.kind === 'set' ? [] : brandCheck(access, self, member, callee.node, args)),
      ...paste(reference(self), args),
    ];
    if (access === node) return standIn(this.parts, site, statements, run(getter!, []));

    const get = (): t.Expression => (getter ? resultOf(run(getter, []), true)! : plain());
    const set = (value: Variable): t.Statement =>
      statement(setter ? resultOf(run(setter, [reference(value)]), true)! : assign(plain(), reference(value)));
    const setTo = (given: t.Expression): t.Expression => {
      const value = createTemporary('value');
      return inlinedBody([
        ...this.parts.engine.inliner.placed([declare(value, given), set(value)]),
        returns(reference(value)),
      ]);
    };
    if (node.type === 'UpdateExpression') {
      const [value, result] = [createTemporary('value', 'let'), createTemporary('result')];
      const update = pasted({ ...node, argument: asTarget(reference(value)) as t.Expression, leadingComments: null });
      statements.push(declare(value, get()), declare(result, update), set(value));
      return standIn(this.parts, site, statements, [returns(reference(result))]);
    }
    const { operator, right } = node as t.AssignmentExpression;
    const plainOperator = operator.slice(0, -1);
    const result = ['&&', '||', '??'].includes(plainOperator)
      ? logical(plainOperator as t.LogicalExpression['operator'], get(), setTo(right))
      : setTo(operator === '=' ? right : binary(plainOperator as t.BinaryExpression['operator'], get(), right));
    return standIn(this.parts, site, [...statements, returns(result)], []);
  }

  /** Escape analysis may yet show which object this is. */
  private reportIfLeft({ around }: Site, access: t.MemberExpression, kinds: MemberKind[]): void {
    const { engine, targets } = this.parts;
    const members = kinds.flatMap((kind) => targets.likely(access, kind, around));
    engine.decisions.postpone(access, '', (left) => {
      for (const member of left === access ? members : []) {
        if (targets.declared(access)) reportSkip(this.parts, member, access, { code: 'UNKNOWN_RECEIVER' });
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
