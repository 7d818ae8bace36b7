// If inlining has removed a part's last use of an import that matters to other tools, this puts back a read of it.
// For "part", see compilers/uses/note-uses.ts.
//
//     export const loader = () => pageOf(2);    →    export const loader = () => { pageOf; return 40; };
import type * as t from '@babel/types';
import { Flag, hasFlag, variableOf } from '../ast/annotations';
import {
  arrow,
  block,
  conditional,
  functionDeclaration,
  literal,
  logical,
  member,
  reference,
  returns,
  sequence,
  statement,
} from '../ast/build';
import { isFunction } from '../ast/nodes';
import { statementsOf } from '../ast/statements';
import { createTemporary, type Variable } from '../ast/variable';
import { eachChild, mapKey, walk } from '../ast/walk';
import { DeadCode, declaresPrivateFunction, type ChildFilter } from '../compilers/uses/dead-code';
import { USES, usesOfChild, type NotedUses, type Uses } from '../compilers/uses/note-uses';
import type { Use, UseGraph } from '../compilers/uses/use-graph';
import { isWorklet } from '../compilers/worklets';

/** A read of an import counts twice: as a use of its name, and as a use of its declaration's module. */
type Read = Use | t.ImportDeclaration | undefined;

/** What a part reads. A read in a part around it counts too, since that is kept whenever the inner part is. */
class Reads {
  private readonly own = new Set<Read>();

  constructor(private readonly outer?: Reads) {}

  add(read: Read): this {
    this.own.add(read);
    return this;
  }

  has(read: Read): boolean {
    return this.own.has(read) || !!this.outer?.has(read);
  }
}

/** Returns the variables that it has added reads of. */
export function restoreUses(graph: UseGraph, noted: NotedUses, isMetro: boolean): Set<Variable> {
  const restorer = new UseRestorer(graph, noted, isMetro);
  restorer.restoreProgram();
  return restorer.restored;
}

class UseRestorer {
  readonly restored = new Set<Variable>();
  private readonly imports = new Map<Variable | undefined, t.ImportDeclaration>();
  private readonly deadCode: DeadCode;
  private readonly proxies = new Map<Use, t.FunctionDeclaration>();
  private readonly proxiedUses = new Map<Variable | undefined, Use>();
  private pinnedLocals: Set<string> | undefined;

  constructor(
    private readonly graph: UseGraph,
    private readonly noted: NotedUses,
    private readonly isMetro: boolean,
  ) {
    this.deadCode = new DeadCode(graph.program);
    for (const node of graph.program.body) {
      if (node.type !== 'ImportDeclaration') continue;
      for (const { local } of node.specifiers) this.imports.set(variableOf(local), node);
    }
  }

  restoreProgram(): void {
    const { program } = this.graph;
    const reads = this.restore(program, this.noted.program, new Reads());
    program.body.push(...reads.map(statement), ...this.proxies.values());
  }

  /** Restores the inner parts of `root`, and returns the reads that `root` itself needs. */
  private restore(root: t.Node, uses: Uses, outer: Reads): t.Expression[] {
    // A use in live code needs a read in live code. A bundler may remove `if (DEBUG) db()`, and then the module too.
    const mayBeDead: ChildFilter = (parent, key, child) =>
      this.deadCode.mayRemoveBranch(parent, key) || declaresPrivateFunction(child);
    const own = this.readsIn(root, outer, (...child) => isInnerPart(...child) || mayBeDead(...child));
    // A read added at the top level does not count for the functions below, since a bundler drops a lone `db;` there.
    const lost = this.lost(uses, ['own'], root === this.graph.program ? new Reads(own) : own);
    this.restoreChildren(root, own);

    const lostAmong = (kinds: (keyof Uses)[], isLeftOut?: ChildFilter): Use[] => {
      // Most parts have lost nothing, and need no further walk.
      if (kinds.every((kind) => [...uses[kind]].every((use) => own.has(use)))) return [];
      return this.lost(uses, kinds, this.adding(lost, this.readsIn(root, own, isLeftOut)));
    };
    lost.push(...lostAmong(['live'], mayBeDead));
    lost.push(...lostAmong(['all']));
    const switchedOff = lostAmong(['all', 'switchedOff']);

    const isTopLevel = root === this.graph.program;
    return [
      ...lost.map((use) => this.proxyFor(use, isTopLevel) ?? this.harmlessRead(use)),
      ...switchedOff.map((use) =>
        (this.isMetro ? neverChosen : neverRun)(this.proxyFor(use, isTopLevel) ?? readOf(use)),
      ),
    ];
  }

  private restoreChildren(node: t.Node, outer: Reads): void {
    eachChild(node, (child, key) => {
      const [ofSlot, ofFunction] = [usesOfChild(node, key, child), USES.of(child)];
      // A worklet captures the value of every name in it when it is created, so its reads go to the part around it.
      if (isWorklet(child)) return;
      if (ofSlot) {
        const reads = this.restore(statement(child as t.Expression), ofSlot, outer);
        if (reads.length > 0) mapKey(node, key, (each) => (each === child ? precededBy(reads, child) : each));
      } else if (ofFunction && isFunction(child)) {
        const reads = this.restore(child, ofFunction, outer).map(statement);
        if (child.body.type === 'BlockStatement') child.body.body.unshift(...reads);
        else if (reads.length > 0) child.body = block([...reads, returns(child.body)]);
      } else if (ofFunction && child.type === 'StaticBlock')
        child.body.unshift(...this.restore(child, ofFunction, outer).map(statement));
      else this.restoreChildren(child, outer);
    });
  }

  private readsIn(root: t.Node, outer: Reads, isLeftOut?: ChildFilter): Reads {
    const reads = new Reads(outer);
    const visit = (node: t.Node): void => {
      const use = this.graph.useAt(node) ?? this.proxiedUses.get(variableOf(node));
      // An import that was added for pasted code is not in the graph, but still uses its module.
      const declaration = hasFlag(node, Flag.Binding) ? undefined : this.imports.get(use?.variable ?? variableOf(node));
      if (declaration) reads.add(declaration);
      if (use) reads.add(use);
      else eachChild(node, (child, key) => isLeftOut?.(node, key, child) || visit(child));
    };
    visit(root);
    return reads;
  }

  private adding(uses: Use[], reads: Reads): Reads {
    for (const use of uses) reads.add(use).add(this.imports.get(use.variable));
    return reads;
  }

  /** The uses of the given kinds that have no read in `reads`. Also adds those uses to `reads`. */
  private lost(uses: Uses, kinds: (keyof Uses)[], reads: Reads): Use[] {
    const lost: Use[] = [];
    const wanted = new Set(kinds.flatMap((kind) => [...uses[kind]]));
    for (const use of wanted) {
      const { variable } = use;
      const declaration = this.imports.get(variable);
      if (reads.has(use)) continue;
      // A read of another name in the import is enough, except under Metro, where each may load it at another time.
      if (declaration && reads.has(declaration) && !this.isMetro && !this.graph.needsUse(variable)) continue;
      // Reading a removable or exported local would not affect a bundle. Restore the uses in its declaration instead.
      if (variable.removable || (variable.exported && !declaration)) {
        for (const kind of kinds) for (const next of this.noted.declared.get(variable)?.[kind] ?? []) wanted.add(next);
        continue;
      }
      this.adding([use], reads);
      this.restored.add(variable);
      lost.push(use);
    }
    return lost;
  }

  /** `db`, or `() => db` if the read could throw or load a module. Tools count both as a use. */
  private harmlessRead(use: Use): t.Expression {
    const { variable } = use;
    const isSafe = variable.kind === 'function' || (!this.isMetro && this.graph.facts.isSafeToRead(variable));
    return isSafe ? readOf(use) : arrow(readOf(use));
  }

  /**
   * A local that cannot be renamed may shadow the variable. The read then goes through a top-level function.
   *
   *     const run = function db() { usesDb; };    function usesDb() { return db; }
   */
  private proxyFor(use: Use, isTopLevel: boolean): t.Expression | undefined {
    const { name } = use.variable;
    if (isTopLevel || !(this.pinnedLocals ??= pinnedLocalsIn(this.graph)).has(name)) return undefined;
    if (!this.proxies.has(use)) {
      const proxy = createTemporary(`uses${name[0].toUpperCase()}${name.slice(1)}`, 'function');
      this.proxiedUses.set(proxy, use);
      this.proxies.set(use, functionDeclaration(proxy, [returns(readOf(use))]));
    }
    return reference(variableOf(this.proxies.get(use)!.id!)!);
  }
}

/** A top-level declaration that we added counts as a part, since it is removed with the last part that uses it. */
function isInnerPart(parent: t.Node, key: string, child: t.Node): boolean {
  const variable = child.type === 'VariableDeclarator' ? variableOf(child.id) : undefined;
  return !!(USES.of(child) ?? usesOfChild(parent, key, child)) || !!(variable?.pasted && variable.removable);
}

/** The names of the locals that cannot be renamed. */
function pinnedLocalsIn({ program, topLevel }: UseGraph): Set<string> {
  const names = new Set<string>();
  walk(program, (node) => {
    const variable = variableOf(node);
    if (variable?.pinned && variable.kind !== 'global' && topLevel.get(variable.name) !== variable)
      names.add(variable.name);
  });
  return names;
}

function readOf({ variable, member: key }: Use): t.Expression {
  return key === undefined ? reference(variable) : member(reference(variable), key);
}

/** Builds `false && read`. It stands in for a reference in removed dead code, so a bundler sees the same uses. */
export function neverRun(read: t.Expression): t.Expression {
  return logical('&&', literal(false), read);
}

/** Metro folds `false && trace` too, but only after an `if` or a `?:` does it look for the functions left unused. */
function neverChosen(read: t.Expression): t.Expression {
  return conditional(literal(false), read, literal(0));
}

function precededBy(reads: t.Expression[], node: t.Node): t.Node {
  return /(Statement|Declaration)$/.test(node.type)
    ? block([...reads.map(statement), ...statementsOf(node as t.Statement)])
    : sequence([...reads, node as t.Expression]);
}
