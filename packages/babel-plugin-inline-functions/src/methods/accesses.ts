import type * as t from '@babel/types';
import { isSkip, type Outcome, type Site, type Skip } from '@inline/core';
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
  isInlinedBody,
  isMember,
  keyOf,
  logical,
  pasted,
  reference,
  returns,
  setFlags,
  someStatement,
  statement,
  unwrap,
  type Variable,
} from '@inline/core/ast';
import { givesInstance, resultOf } from '@inline/core/steps';
import { brandCheck } from './brand';
import type { Member } from './model';
import { admit, receiverIn, standIn, type Admitted, type Parts } from './paste-member';

/** Inlines getters and setters. To look one up is to run it, so there is no guard: the object has to be known. */
export class Accesses {
  private readonly doubtful = new Map<t.Node, Member[]>();

  constructor(private readonly parts: Parts) {}

  inline(site: Site): t.Expression | undefined {
    const { node, around } = site;
    const { directory, targets, ledger } = this.parts;
    const access = unwrap(
      node.type === 'AssignmentExpression' ? node.left : node.type === 'UpdateExpression' ? node.argument : node,
    );
    if (
      access.type !== 'MemberExpression' ||
      hasFlag(access, Flag.Decided) ||
      (access === node && hasFlag(node, Flag.Reference))
    )
      return undefined;
    const reads = node.type !== 'AssignmentExpression' || node.operator !== '=';
    const kinds = [...(reads ? ['get' as const] : []), ...(access === node ? [] : ['set' as const])];
    const mayBeMarked = directory.marked.get(keyOf(access))?.some(({ kind }) => kind === 'get' || kind === 'set');
    const slot = mayBeMarked ? targets.certain(access, around) : undefined;
    if (mayBeMarked && !slot)
      this.doubtful.set(
        access,
        kinds.flatMap((kind) => targets.likely(access, kind, around)),
      );
    const members = kinds.flatMap((kind) => (slot?.[kind]?.isMarked ? slot[kind] : []));
    if (members.length === 0) return access === node && site.room ? this.throughVariable(site, access) : undefined;

    this.doubtful.delete(access);
    const outcome = this.paste(site, access, members);
    for (const member of members) {
      if (isSkip(outcome)) ledger.skipped(member, node, outcome);
      else ledger.inlined(member, node);
    }
    if (isSkip(outcome)) setFlags(access, Flag.Decided);
    return isSkip(outcome) ? undefined : outcome;
  }

  /** Reports on a member expression that is still there at the end. */
  left(access: t.Node): void {
    const { ledger, targets } = this.parts;
    const isKnown = isMember(access) && this.doubtful.has(access) && targets.declared(access);
    for (const member of this.doubtful.get(access) ?? []) {
      if (isKnown) ledger.skipped(member, access, { code: 'UNKNOWN_RECEIVER' });
      else ledger.note('MAY_BE_ACCESSOR', member, access);
    }
  }

  private paste(site: Site, access: t.MemberExpression, members: Member[]): Outcome {
    const { node, room } = site;
    if (access !== node && (!room || access.object.type === 'Super'))
      return room ? { code: 'UNSUPPORTED_CALL', detail: 'assigned through `super`' } : { code: 'NO_ROOM' };
    const admitted = members.map((member) => admit(this.parts, member, site));
    const skip = admitted.find((each): each is Skip => 'code' in each);
    if (skip) return skip;
    const [getter, setter] = ['get', 'set'].map((kind) =>
      (admitted as Admitted[]).find(({ member }) => member.kind === kind),
    );

    const statements: t.Statement[] = [];
    const self = receiverIn(statements, room ? access.object : clone(access.object));
    const plain = (): t.MemberExpression =>
      setFlags(
        pasted({ ...access, object: reference(self), property: clone(access.property), leadingComments: null }),
        Flag.Decided,
      );
    const run = ({ member, callee, paste }: Admitted, args: t.Expression[]): t.Statement[] => [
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

  /** `new Vec(1, 2).x` → `const vec = new Vec(1, 2); vec.x`, since only what a variable holds is taken apart. */
  private throughVariable(site: Site, access: t.MemberExpression): t.Expression | undefined {
    const object = unwrap(access.object);
    const isInstance = isInlinedBody(object)
      ? someStatement(
          object.body.body,
          (node) => node.type === 'ReturnStatement' && !!node.argument && givesInstance(node.argument),
        )
      : givesInstance(object);
    if (!isInstance || access.computed) return undefined;
    const variable = createTemporary('instance');
    const read = returns(pasted({ ...access, object: reference(variable) }));
    return standIn(this.parts, site, [declare(variable, object as t.Expression)], [read]) as t.Expression;
  }
}
