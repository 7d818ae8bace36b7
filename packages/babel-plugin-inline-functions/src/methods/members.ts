import type * as t from '@babel/types';
import { isSkip, modeOf, type Site, type SiteKind } from '@inline/core';
import { modeSensitivePart } from '@inline/core/analyse';
import { contains, Flag, hasFlag, isMember, keyOf, originOf, type SiteId, type Surroundings } from '@inline/core/ast';
import { cached } from '@inline/core/sources';
import type { Blueprint, Classes, Layout, Speculation } from '@inline/core/steps';
import type { FileContext } from '../context';
import { PLUGIN } from '../options';
import { Accessors } from './accessors';
import { Allocations } from './allocations';
import { Calls } from './calls';
import { ClassIndex } from './class-index';
import { Instances } from './instances';
import type { Member } from './model';
import { subjectOf, type MemberContext } from './paste-member';
import { SavedMethods } from './saved-methods';
import { ClassSpeculation, type SpeculationContext } from './speculation';
import { SpeculationState } from './speculation-state';
import { makeCallersStrict, readsCallState } from './strict-callers';
import { ALLOCATED_CLASS, mayBeUndefined, Targets } from './targets';
import { flagReferences } from './uses';

/** The methods, accessors and constructors that one file can inline, once its functions are inlined. */
export class Members implements Classes {
  readonly kinds: SiteKind[];
  readonly shared: MemberContext;
  private readonly classes: ClassIndex;
  private readonly instances: Instances;
  private readonly savedMethods: SavedMethods;
  private readonly speculation: SpeculationContext;

  /** `flattens`: the file has code under `@flatten`, which may inline any method. */
  constructor(
    private readonly context: FileContext,
    flattens: boolean,
    isArrayCall: (site: Site) => boolean,
  ) {
    const { engine, crossFile, policy, auto, hot, giver, taker } = context;
    const isCandidate = ({ node, owner, kind }: Member): boolean =>
      flattens ||
      (kind === 'get' && !!hot && !hot.objects.isEmpty) ||
      !!giver?.handsOver(owner.variable, node) ||
      !!auto?.isSmallMethod(node) ||
      !!hot?.isPasted(node);
    const classes = new ClassIndex(
      engine,
      crossFile,
      isCandidate,
      flattens || hot?.crossesFiles ? taker : undefined,
      hot,
    );
    this.classes = classes;
    this.instances = new Instances(classes, engine);
    this.savedMethods = new SavedMethods(engine, classes, crossFile);
    const shared = { engine, classes, policy, targets: new Targets(classes, this.instances) };
    const { instances, savedMethods } = this;
    this.speculation = { ...shared, known: this, instances, savedMethods, state: new SpeculationState() };
    this.shared = shared;
    this.kinds = [
      new Calls(shared, this.savedMethods, isArrayCall),
      new Accessors(shared),
      new Allocations(shared, this.instances),
    ];
    if (classes.marked.size > 0) engine.budget.allowForMarks();
    this.reportMarks();
    this.makeCallersStrict();
  }

  /** The likeliest method named `key`, whatever the receiver is. */
  methodAt(key: string | undefined, withUnmarked: boolean): t.Function | undefined {
    const { marked, unmarked } = this.classes;
    const member = marked.get(key)?.[0] ?? (withUnmarked ? unmarked.get(key)?.[0] : undefined);
    return member?.kind === 'method' ? member.node : undefined;
  }

  /** A body that is copied from another file does not have `Flag.Reference` yet. */
  onCopy(statements: t.Statement[]): void {
    statements.forEach(flagReferences);
    for (const each of statements) this.classes.addReceiversIn(each);
  }

  mayHaveSites(statements: t.Statement[]): boolean {
    const mayBeSite = (node: t.Node): boolean =>
      node.type === 'NewExpression' ||
      hasFlag(node, Flag.Flatten) ||
      !!this.context.hot?.has(node) ||
      (isMember(node) && this.classes.marked.has(keyOf(node)));
    this.classes.refresh();
    return statements.some((statement) => contains(statement, mayBeSite));
  }

  /** Leaves out a generator, which is only inlined with the loop that consumes it. */
  mayInline(key: string, site: Site): boolean {
    const { marked, unmarked } = this.classes;
    const hasPlain = (members: Member[] | undefined): boolean => !!members?.some(({ node }) => !node.generator);
    return hasPlain(marked.get(key)) || (hasPlain(unmarked.get(key)) && this.context.policy.mayWantUnmarked(site, key));
  }

  blueprintOf(node: t.NewExpression, around: Surroundings): Blueprint | undefined {
    const owner = mayBeUndefined(node.callee) ? undefined : this.classes.classAt(node.callee);
    return owner && this.classes.fileOf(owner).survivesTidying(owner) && this.classes.isVisible(owner, around)
      ? this.instances.blueprintOf(owner)
      : undefined;
  }

  layoutOf(node: t.NewExpression, around: Surroundings, extent: Surroundings): Layout | undefined {
    const owner = this.blueprintOf(node, around) && this.classes.classAt(node.callee);
    return owner && this.instances.layoutOf(node, owner, around, extent);
  }

  inlineAccessors(
    members: Map<t.Node, Blueprint>,
    list: t.Statement[],
    around: Surroundings,
  ): t.Statement[] | undefined {
    const pending = [...members].filter(([node]) => !ALLOCATED_CLASS.of(node) && !hasFlag(node, Flag.Decided));
    if (pending.length === 0) return undefined;
    for (const [node, blueprint] of pending) ALLOCATED_CLASS.set(node, this.instances.ownerOf(blueprint));
    const { rewriter } = this.context.engine.inliner;
    return rewriter.statements(list, around);
  }

  fieldsSetBy(node: t.NewExpression, around: Surroundings): string[] | undefined {
    const owner = this.blueprintOf(node, around) && this.classes.classAt(node.callee);
    return owner && this.instances.intactFieldsOf(node, owner, around);
  }

  speculate(around: Surroundings, runs: number): Speculation {
    return new ClassSpeculation(this.speculation, around, runs);
  }

  finishSavedMethods(): void {
    this.context.giver?.declareTables((owner) => this.savedMethods.allOf(owner));
    this.savedMethods.finishDeclarations(this.speculation.state.declarations(this.context.engine));
  }

  /** Reports the marked members, and warns of each mark that is not on a known member. */
  private reportMarks(): void {
    const { engine, marks, settings } = this.context;
    const listed = new Set<SiteId>();
    for (const member of this.classes.own.marked) {
      const { node, variable } = member.owner;
      if (node.type === 'TSModuleDeclaration' && !variable && settings.onSkip !== 'ignore')
        engine.report.warn('MERGED_NAMESPACE', subjectOf(member, member.id));
      // Skip those that are reported as functions, and further copies of an inlined class.
      const isFunction = member.node === node || node.type === 'TSModuleDeclaration';
      if (isFunction || listed.has(originOf(member.node))) continue;
      listed.add(originOf(member.node));
      for (const name of [member.id, ...member.signatures]) marks.members.delete(originOf(name));
      engine.report.marked(subjectOf(member, member.id));
    }
    const fields = [...this.classes.own.owners.byNode.values()].flatMap((owner) => [...owner.functionFields.values()]);
    for (const [id, subject] of marks.members) {
      const code = fields.some((field) => originOf(field.id) === id) ? 'FUNCTION_FIELD' : 'UNKNOWN_FUNCTION';
      engine.report.skipped({ plugin: PLUGIN, ...subject }, { code }, 'warn', settings.onSkip);
    }
    for (const { node, name, variable, hasUnknownMembers } of new Set(this.classes.own.owners.byNode.values())) {
      if (!marks.classes.delete(originOf(node)) || settings.onSkip === 'ignore') continue;
      const subject = { plugin: PLUGIN, name, node: ('id' in node && node.id) || node };
      if (hasUnknownMembers)
        engine.report.warn('CLASS_NOT_KNOWN', subject, 'a decorator or a computed key may replace any member');
      else if (!variable && (node.type !== 'ClassDeclaration' || node.id))
        engine.report.warn('CLASS_NOT_KNOWN', subject, 'no variable always holds it');
    }
  }

  private makeCallersStrict(): void {
    const { program, top } = this.context.engine;
    const { marked, unmarked } = this.classes;
    const isStrictOnly = (member: Member): boolean => {
      const callee = member.kind === 'method' && this.classes.calleeOf(member, top);
      return callee && !isSkip(callee) && modeOf(callee) === 'strict' && !!modeSensitivePart(callee.node);
    };
    const known = new Map<Member[], boolean>();
    const hasStrictOnly = (members: Member[] | undefined): boolean =>
      !!members && cached(known, members, () => members.some(isStrictOnly));
    const needsStrict = (key: string | undefined, flattens: boolean): boolean =>
      hasStrictOnly(marked.get(key)) || (flattens && hasStrictOnly(unmarked.get(key)));
    if (!readsCallState(program)) makeCallersStrict(program, top, needsStrict);
  }
}
