// Where inlining has taken a part's last use of an import that tools go by, a read of it stays.
//
//     export const loader = () => pageOf(2);    →    export const loader = () => { pageOf; return 40; };
import type * as t from '@babel/types';
import { Flag, hasFlag, variableOf } from '../ast/annotations';
import { arrow, block, literal, logical, member, reference, returns, sequence, statement } from '../ast/build';
import { isFunction } from '../ast/nodes';
import { statementsOf } from '../ast/statements';
import type { Variable } from '../ast/variable';
import { eachChild, mapKey } from '../ast/walk';
import { USES, usesOfChild, type NotedUses, type Uses } from '../compilers/uses/note-uses';
import type { Use, UseGraph } from '../compilers/uses/use-graph';
import { isWorklet } from '../compilers/worklets';

/** What a read counts as: one use, and a read of the module that an import declaration names. */
type Read = Use | t.ImportDeclaration | undefined;

/** What a part reads, and what the parts around it do. */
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

/**
 * Returns the variables that it has added reads of.
 * Under Metro each name of an import may load its module at another time, so none stands in for another.
 */
export function restoreUses(graph: UseGraph, noted: NotedUses, isMetro: boolean): Set<Variable> {
  const { program } = graph;
  const restored = new Set<Variable>();
  const declarations = new Map<Variable | undefined, t.ImportDeclaration>();
  for (const node of program.body) {
    if (node.type !== 'ImportDeclaration') continue;
    for (const { local } of node.specifiers) declarations.set(variableOf(local), node);
  }

  const isSafeToRead = (variable: Variable): boolean =>
    variable.kind === 'function' || (!isMetro && graph.facts.isSafeToRead(variable));

  const readsIn = (
    root: t.Node,
    outer: Reads,
    isLeftOut: (parent: t.Node, key: string, child: t.Node) => boolean,
  ): Reads => {
    const reads = new Reads(outer);
    const visit = (node: t.Node): void => {
      const use = graph.useAt(node);
      // An import that pasted code has brought is no use in the graph, but reads its module all the same.
      const declaration = hasFlag(node, Flag.Binding) ? undefined : declarations.get(use?.variable ?? variableOf(node));
      if (declaration) reads.add(declaration);
      if (use) reads.add(use);
      else eachChild(node, (child, key) => isLeftOut(node, key, child) || visit(child));
    };
    visit(root);
    return reads;
  };

  /** The uses that have no read left, which are added to `reads`. A local that goes or stays anyway stands for its uses. */
  const lost = (used: Iterable<Use>, kinds: (keyof Uses)[], reads: Reads): Use[] => {
    const found: Use[] = [];
    const wanted = new Set(used);
    for (const use of wanted) {
      const { variable } = use;
      const declaration = declarations.get(variable);
      if (reads.has(use) || (declaration && reads.has(declaration) && !isMetro && !graph.needsUse(variable))) continue;
      if (variable.removable || (variable.exported && !declaration)) {
        for (const kind of kinds) for (const next of noted.declared.get(variable)?.[kind] ?? []) wanted.add(next);
        continue;
      }
      reads.add(use).add(declaration);
      restored.add(variable);
      found.push(use);
    }
    return found;
  };

  /** Gives the reads that a part needs, and gives its inner parts theirs. `outer` has what the parts around it read. */
  const restore = (root: t.Node, uses: Uses, outer: Reads): t.Expression[] => {
    const own = readsIn(root, outer, isPart);
    // A bundler drops a lone read at the top level, so it does not stand in for those in functions.
    const ownLost = lost(uses.own, ['own'], root === program ? new Reads(own) : own);
    visitChildren(root, own);
    const all = readsIn(root, own, () => false);
    for (const use of ownLost) all.add(use).add(declarations.get(use.variable));
    const live = [...ownLost, ...lost(uses.all, ['all'], all)];
    const dead = lost([...uses.all, ...uses.dead], ['all', 'dead'], all);
    return [
      // `() => db` counts as a use, and does not read `db`.
      ...live.map((use) => (isSafeToRead(use.variable) ? readOf(use) : arrow(readOf(use)))),
      ...dead.map(deadRead),
    ];
  };

  const visitChildren = (node: t.Node, outer: Reads): void =>
    eachChild(node, (child, key) => {
      const [ofSlot, ofFunction] = [usesOfChild(node, key, child), USES.of(child)];
      // A worklet takes the values of all that it names when it is made, so its reads go to the part around it.
      if (isWorklet(child)) return;
      if (ofSlot) {
        const reads = restore(statement(child as t.Expression), ofSlot, outer);
        if (reads.length > 0) mapKey(node, key, (each) => (each === child ? precededBy(reads, child) : each));
      } else if (ofFunction && isFunction(child)) {
        const reads = restore(child, ofFunction, outer).map(statement);
        if (child.body.type === 'BlockStatement') child.body.body.unshift(...reads);
        else if (reads.length > 0) child.body = block([...reads, returns(child.body)]);
      } else if (ofFunction && child.type === 'StaticBlock')
        child.body.unshift(...restore(child, ofFunction, outer).map(statement));
      else visitChildren(child, outer);
    });

  program.body.push(...restore(program, noted.whole, new Reads()).map(statement));
  return restored;
}

/** A declaration of ours counts as one, since it goes with the last part that uses it. */
function isPart(parent: t.Node, key: string, child: t.Node): boolean {
  const variable = child.type === 'VariableDeclarator' ? variableOf(child.id) : undefined;
  return !!(USES.of(child) ?? usesOfChild(parent, key, child)) || !!(variable?.pasted && variable.removable);
}

function readOf({ variable, member: key }: Use): t.Expression {
  return key === undefined ? reference(variable) : member(reference(variable), key);
}

/** `false && db`, which a bundler treats as it would have treated the dead code. */
export function deadRead(use: Use): t.Expression {
  return logical('&&', literal(false), readOf(use));
}

function precededBy(reads: t.Expression[], node: t.Node): t.Node {
  return /(Statement|Declaration)$/.test(node.type)
    ? block([...reads.map(statement), ...statementsOf(node as t.Statement)])
    : sequence([...reads, node as t.Expression]);
}
