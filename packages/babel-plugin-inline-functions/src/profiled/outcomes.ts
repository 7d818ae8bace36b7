// What became of each hot call. Only the final tree can tell: a site that was chosen may still be refused, and one that
// was not may go with a mark, or with the callback that it calls.
import type * as t from '@babel/types';
import { describe, KEPT, type HotCall, type Skip } from '@inline/core';
import {
  existingSiteId,
  FALLBACK,
  Flag,
  hasFlag,
  isCall,
  isMember,
  nameOf,
  originOf,
  staticKey,
  unwrap,
  walk,
  WRITTEN_NAME,
  type SiteId,
} from '@inline/core/ast';
import { positionOf, splitPosition } from '@inline/core/profile';
import { isInNodeModules } from '@inline/core/sources';
import { HANDOVER_FALLBACK } from '../functions/guarded-function';
import type { WrittenCall } from './nesting';
import type { HotSite } from './profiled-code';

type Reason = Omit<Skip, 'code'> & { code: Skip['code'] | 'INSTANCE_MADE' };

interface Entry extends Pick<HotCall, 'file' | 'line' | 'column' | 'name' | 'count'> {
  loc: t.Node['loc'];
  skip?: Reason;
  /** A `new` that only runs if a test fails. */
  isReplaced?: boolean;
  chosen?: HotSite;
}

export class Outcomes {
  private readonly entries = new Map<SiteId, Entry>();

  constructor(private readonly program: t.Program) {}

  add(node: WrittenCall['node'], file: string, count: number): void {
    const [line, column] = splitPosition(positionOf(node)!);
    this.entries.set(originOf(node), { file, line, column, name: writtenName(node.callee), count, loc: node.loc });
  }

  /** A call of another file is left out, here and in `choose`. It is listed with its own file. */
  refuse(node: t.Node, skip: Reason): void {
    const entry = this.entries.get(originOf(node));
    if (entry) entry.skip = skip;
  }

  choose(site: HotSite): void {
    const entry = this.entries.get(originOf(site.call.node));
    if (entry) entry.chosen = site;
  }

  keepObject(node: t.Node, detail: string): void {
    this.refuse(node, { code: 'INSTANCE_MADE', detail });
  }

  replaceObject(node: t.Node): void {
    const entry = this.entries.get(originOf(node));
    if (entry) entry.isReplaced = true;
  }

  list(): HotCall[] {
    const left = new Map<SiteId, Skip | undefined>();
    const withFallback = new Set<t.Node['loc']>();
    walk(this.program, (node) => {
      // Speculation's slow copy has plain calls in the place of the fallbacks.
      const isRestored = isCall(node) && hasFlag(node, Flag.Decided) && !existingSiteId(node);
      if (FALLBACK.of(node) || HANDOVER_FALLBACK.of(node) || isRestored) return void withFallback.add(node.loc);
      const id = existingSiteId(node) && originOf(node);
      if (id && this.entries.has(id)) left.set(id, left.get(id) ?? KEPT.of(node)?.skip);
    });

    // The calls at one position, as in `f(a)(b)`, share one count. It goes to the first that was chosen, if any was.
    const byPosition = new Map<string, [SiteId, Entry]>();
    for (const [id, entry] of this.entries) {
      const key = `${entry.file}:${entry.line}:${entry.column}`;
      const known = byPosition.get(key)?.[1];
      if (!known || (entry.chosen && !known.chosen)) byPosition.set(key, [id, entry]);
    }
    return [...byPosition.values()].map(([id, { loc, skip, chosen, isReplaced, ...call }]): HotCall => {
      if (left.has(id) && !isReplaced)
        return { ...call, status: 'stayed', ...reasonFor(call, skip ?? left.get(id) ?? unresolved(chosen)) };
      return {
        ...call,
        status: 'inlined',
        ...((chosen?.kind === 'observed' || isReplaced || withFallback.has(loc)) && { guarded: true }),
        ...(chosen && { nodes: chosen.bodies.reduce((sum, { size }) => sum + size, chosen.overhead) }),
      };
    });
  }
}

/** A callee as the source has it, as far as can be told once Metro has lowered its imports and minified it. */
export function writtenName(callee: t.Node): string {
  const node = unwrap(callee);
  const known = WRITTEN_NAME.of(node);
  if (known) return known;
  if (node.type === 'SequenceExpression') return writtenName(node.expressions.at(-1)!);
  if (node.type === 'Identifier') return node.loc?.identifierName ?? node.name;
  if (!isMember(node)) return nameOf(node);
  // An object with no name, such as `require(1)`, is left out.
  return `${writtenName(node.object)}.${staticKey(node) ?? '…'}`.replace(/^\(…\)\./, '');
}

/** For a site that was chosen, and for which its kind then found no body. */
function unresolved(chosen: HotSite | undefined): Skip {
  const detail = chosen?.kind === 'member' ? 'a method that this file has no guard for' : 'a value';
  return { code: 'UNKNOWN_TARGET', detail };
}

/** Nobody marked the call. In a package the user can change no code either, so only advice on an option is given. */
function reasonFor({ file, name }: Pick<HotCall, 'file' | 'name'>, { code, detail, circumstance }: Reason) {
  const { cause, advice } = describe(code, name, detail, [circumstance ?? 'profiled', 'profiled', 'optional']);
  const canFollow = !isInNodeModules(file) || circumstance === 'overBudget';
  return { code, reason: cause, ...(canFollow && { advice }) };
}
