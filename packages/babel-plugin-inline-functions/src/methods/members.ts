import type * as t from '@babel/types';
import { isSkip, modeOf, type CrossFile, type Engine, type Inliner, type Site } from '@inline/core';
import { modeSensitivePart } from '@inline/core/analyse';
import {
  contains,
  Flag,
  hasFlag,
  isCall,
  isMember,
  isPasted,
  keyOf,
  setFlags,
  TEST,
  unwrap,
  walk,
  type Guard,
  type Surroundings,
} from '@inline/core/ast';
import { GENERATES, type Blueprint, type Classes, type Layout } from '@inline/core/steps';
import { PICKED } from '../arrays/chain';
import { Accesses } from './accesses';
import { Calls } from './calls';
import { Comparands } from './comparands';
import { Directory } from './directory';
import { Instances } from './instances';
import { Ledger, type Listener } from './ledger';
import type { Owner } from './model';
import { flagReferences } from './references';
import { makeCallersStrict } from './strict-callers';
import { FRESH, mayBeUnset, Targets } from './targets';

/** What else is inlined in the same walk. */
export interface Others {
  /** Whether the file has code under `@flatten`. */
  flattens: boolean;
  /** Whether `auto` wants a method that has no mark. */
  isSmall(this: void, method: t.Function): boolean;
  /** Whether a call is more likely an Array method's than that of a method without a mark. */
  isArrayCall(site: Site): boolean;
  /** Inlines a function that a method was given as a callback, and whatever else is to be flattened. */
  visit(site: Site): t.Expression | undefined;
}

/** Inlines the marked methods, accessors and constructors in one file, once its functions are inlined. */
export class Members implements Classes {
  private readonly directory: Directory;
  private readonly instances: Instances;
  private readonly comparands: Comparands;
  private readonly ledger: Ledger;
  private readonly calls: Calls;
  private readonly accesses: Accesses;
  private readonly lasting = new Map<Owner, boolean>();

  constructor(
    private readonly engine: Engine,
    crossFile: CrossFile | undefined,
    listener: Listener,
    private readonly others: Others,
  ) {
    const directory = (this.directory = new Directory(
      engine,
      crossFile,
      ({ node }) => others.flattens || others.isSmall(node),
    ));
    this.ledger = new Ledger(engine.report, listener, (owner) => directory.isHandedOver(owner));
    for (const member of directory.own.marked) this.ledger.marked(member);
    this.instances = new Instances(
      directory,
      () => engine.inliner,
      (node, maker) => this.ledger.constructed(node, maker),
    );
    this.comparands = new Comparands(engine, directory, crossFile);
    const parts = { engine, directory, ledger: this.ledger, targets: new Targets(directory, this.instances) };
    this.calls = new Calls(parts, this.comparands, others.isSmall);
    this.accesses = new Accesses(parts);
  }

  inline(): void {
    const { program, top } = this.engine;
    const { marked, unmarked } = this.directory;
    const needsStrict = (key: string | undefined, flattens: boolean): boolean =>
      [...(marked.get(key) ?? []), ...((flattens && unmarked.get(key)) || [])].some((member) => {
        const callee = member.kind === 'method' && this.directory.calleeOf(member, top);
        return callee && !isSkip(callee) && modeOf(callee) === 'strict' && modeSensitivePart(callee.node);
      });
    // A strict function throws when it is asked for these.
    if (!contains(program, (node) => isMember(node) && /^(arguments|caller)$/.test(keyOf(node) ?? '')))
      makeCallersStrict(program, top, needsStrict);
    this.reopen(
      (site) =>
        this.visit(site) ??
        ((this.engine.inliner.isPasting && isPasted(site.node)) ||
        hasFlag(site.node, Flag.Flatten) ||
        PICKED.of(site.node)
          ? this.others.visit(site)
          : undefined),
    ).rewriter.program(program, top);
    this.reopen((site) => this.visit(site));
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
    const { rewriter } = this.engine.inliner;
    return rewriter.statements(list, around);
  }

  conclude(): void {
    this.comparands.conclude();
    const guards = new Set<Guard | undefined>();
    walk(this.engine.program, (node) => {
      guards.add(TEST.of(node)?.guard);
      if (node.type === 'NewExpression')
        this.ledger.left(node, (owner, around) => this.instances.obstacleAt(node, owner, around));
      else if (isMember(node)) this.accesses.left(node);
      else if (GENERATES.of(node) && !hasFlag(node, Flag.Decided)) this.ledger.unconsumed(node);
    });
    this.ledger.conclude(guards);
  }

  private reopen(find: (site: Site) => t.Expression | undefined): Inliner {
    const mayBeSite = (node: t.Node): boolean =>
      node.type === 'NewExpression' ||
      hasFlag(node, Flag.Flatten) ||
      (isMember(node) && this.directory.marked.has(keyOf(node)));
    return this.engine.reopen(find, {
      // A function of another file comes without these flags.
      copied: (statements) => statements.forEach(flagReferences),
      mayBeIn: (statements) => {
        this.directory.refresh();
        return statements.some((statement) => contains(statement, mayBeSite));
      },
    });
  }

  private visit(site: Site): t.Expression | undefined {
    const { node, around } = site;
    if (isCall(node))
      return this.calls.inline(site, node, hasFlag(node, Flag.Flatten) && !this.others.isArrayCall(site));
    if (node.type !== 'NewExpression') return this.accesses.inline(site);
    const owner = this.directory.ownerAt(unwrap(node.callee));
    const maker = owner && this.instances.markedMakerOf(owner);
    if (maker && !hasFlag(node, Flag.Instance)) this.ledger.met(setFlags(node, Flag.Instance), owner, maker, around);
    return undefined;
  }
}
