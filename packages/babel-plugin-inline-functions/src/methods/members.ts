import type * as t from '@babel/types';
import { isSkip, modeOf, type Site, type SiteKind } from '@inline/core';
import { modeSensitivePart } from '@inline/core/analyse';
import { contains, Flag, hasFlag, isMember, keyOf, originOf, type SiteId, type Surroundings } from '@inline/core/ast';
import type { Blueprint, Classes, Layout } from '@inline/core/steps';
import type { FileContext } from '../context';
import { PLUGIN } from '../options';
import { Accesses } from './accesses';
import { Allocations } from './allocations';
import { Calls } from './calls';
import { Comparands } from './comparands';
import { Directory } from './directory';
import { Instances } from './instances';
import type { Owner } from './model';
import { subjectOf } from './paste-member';
import { flagReferences } from './references';
import { makeCallersStrict } from './strict-callers';
import { FRESH, mayBeUnset, Targets } from './targets';

/** In syntax nodes. Who marks methods wants them inlined, however short the file that calls them. */
const MIN_ALLOWANCE_FOR_MARKS = 2000;

/** The methods, accessors and constructors that one file can inline, once its functions are inlined. */
export class Members implements Classes {
  readonly kinds: SiteKind[];
  private readonly directory: Directory;
  private readonly instances: Instances;
  private readonly comparands: Comparands;
  private readonly lasting = new Map<Owner, boolean>();

  /** `flattens`: the file has code under `@flatten`, which may take any method. */
  constructor(
    private readonly context: FileContext,
    flattens: boolean,
    isArrayCall: (site: Site) => boolean,
  ) {
    const { engine, crossFile, policy, auto } = context;
    const directory = new Directory(engine, crossFile, ({ node }) => flattens || !!auto?.isSmallMethod(node));
    this.directory = directory;
    this.instances = new Instances(directory, engine);
    this.comparands = new Comparands(engine, directory, crossFile);
    const parts = { engine, directory, policy, targets: new Targets(directory, this.instances) };
    this.kinds = [
      new Calls(parts, this.comparands, isArrayCall),
      new Accesses(parts),
      new Allocations(parts, this.instances),
    ];
    if (directory.marked.size > 0) engine.budget.allow(MIN_ALLOWANCE_FOR_MARKS);
    this.reportMarks();
    this.makeCallersStrict();
  }

  /** The likeliest method under a key, by its name alone. */
  methodAt(key: string | undefined, withUnmarked: boolean): t.Function | undefined {
    const { marked, unmarked } = this.directory;
    const member = marked.get(key)?.[0] ?? (withUnmarked ? unmarked.get(key)?.[0] : undefined);
    return member?.kind === 'method' ? member.node : undefined;
  }

  /** A function of another file comes without these flags. */
  onCopy(statements: t.Statement[]): void {
    statements.forEach(flagReferences);
  }

  mayHaveSites(statements: t.Statement[]): boolean {
    const mayBeSite = (node: t.Node): boolean =>
      node.type === 'NewExpression' ||
      hasFlag(node, Flag.Flatten) ||
      (isMember(node) && this.directory.marked.has(keyOf(node)));
    this.directory.refresh();
    return statements.some((statement) => contains(statement, mayBeSite));
  }

  blueprintOf(node: t.NewExpression, around: Surroundings): Blueprint | undefined {
    const owner = mayBeUnset(node.callee) ? undefined : this.directory.ownerAt(node.callee);
    if (owner && !this.lasting.has(owner)) this.lasting.set(owner, this.directory.catalogueOf(owner).isLasting(owner));
    return owner && this.lasting.get(owner) && this.directory.isVisible(owner, around)
      ? this.instances.blueprintOf(owner)
      : undefined;
  }

  layoutOf(node: t.NewExpression, around: Surroundings, extent: Surroundings): Layout | undefined {
    const owner = this.blueprintOf(node, around) && this.directory.ownerAt(node.callee);
    return owner && this.instances.layoutOf(node, owner, around, extent);
  }

  inlineAccessors(
    members: Map<t.Node, Blueprint>,
    list: t.Statement[],
    around: Surroundings,
  ): t.Statement[] | undefined {
    const open = [...members].filter(([node]) => !FRESH.of(node) && !hasFlag(node, Flag.Decided));
    if (open.length === 0) return undefined;
    for (const [node, blueprint] of open) FRESH.set(node, this.instances.ownerOf(blueprint));
    const { rewriter } = this.context.engine.inliner;
    return rewriter.statements(list, around);
  }

  conclude(): void {
    this.comparands.conclude();
  }

  /** Lists the marked members, and warns of each mark that is on no member that we know. */
  private reportMarks(): void {
    const { engine, marks, settings } = this.context;
    const listed = new Set<SiteId>();
    for (const member of this.directory.own.marked) {
      // A constructor function is listed as a function, and a class in a marked function has copies.
      if (member.node === member.owner.node || listed.has(originOf(member.node))) continue;
      listed.add(originOf(member.node));
      for (const name of [member.id, ...member.signatures]) marks.members.delete(originOf(name));
      engine.report.marked(subjectOf(member, member.id));
    }
    for (const subject of marks.members.values())
      engine.report.skipped({ plugin: PLUGIN, ...subject }, { code: 'UNKNOWN_FUNCTION' }, 'warn', settings.onSkip);
  }

  /** A class body is strict, so a sloppy function can only take it in once it is strict too. */
  private makeCallersStrict(): void {
    const { program, top } = this.context.engine;
    const { marked, unmarked } = this.directory;
    const needsStrict = (key: string | undefined, flattens: boolean): boolean =>
      [...(marked.get(key) ?? []), ...((flattens && unmarked.get(key)) || [])].some((member) => {
        const callee = member.kind === 'method' && this.directory.calleeOf(member, top);
        return callee && !isSkip(callee) && modeOf(callee) === 'strict' && modeSensitivePart(callee.node);
      });
    // A strict function throws when it is asked for these.
    if (!contains(program, (node) => isMember(node) && /^(arguments|caller)$/.test(keyOf(node) ?? '')))
      makeCallersStrict(program, top, needsStrict);
  }
}
