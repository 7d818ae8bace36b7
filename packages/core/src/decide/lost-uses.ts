// A bundler drops a `sideEffects: false` module, effects and all, once nothing live uses it, and so it does a module
// that only dead code asks for. No read can stand in for such a use, so a call stays if inlining could show it to be dead.
//
//     first(1, () => widget())        isDebug() ? widget() : 1        if (isServer()) require('./db');
import type * as t from '@babel/types';
import { variableOf } from '../ast/annotations';
import { nameOf } from '../ast/names';
import { isJump, isMember, isWrapper } from '../ast/nodes';
import type { Variable } from '../ast/variable';
import { contains, fieldsOf, mentions, walk } from '../ast/walk';
import type { UseGraph } from '../compilers/uses/use-graph';
import { useNeeded, type Skip } from '../report/catalogue';
import { truthOf } from '../tidy/logic';
import type { Callee } from './callee';

/** What bundlers put values in for, besides `typeof window` and its like. */
const BUILD_FLAG = /^(__\w+__$|process\.|import\.meta\.|Platform\.OS$)/;

/** The variables that may lead to such a module, and whether any code asks for a module itself. */
interface Stake {
  variables: Set<Variable>;
  hasRequest: boolean;
}

function stakeIn(nodes: t.Node[], graph: UseGraph, leftOut?: t.Node): Stake {
  const stake: Stake = { variables: new Set(), hasRequest: false };
  for (const root of nodes)
    walk(root, (node) => {
      const variable = variableOf(node);
      if (variable && graph.mayMatter(variable)) stake.variables.add(variable);
      stake.hasRequest ||= graph.isModuleRequest(node);
      return node !== leftOut;
    });
  return stake;
}

/** Call it before pasting, which takes the arguments apart. It gives the check of what would take the call's place. */
export function watchUses(
  call: t.CallExpression | t.OptionalCallExpression,
  ancestors: readonly t.Node[],
  { facts, links }: Callee,
  graph: UseGraph,
): (pasted: t.Statement[], inlined: (Variable | undefined)[]) => Skip | undefined {
  const given = stakeIn(call.arguments, graph);
  const own = [...(links?.values() ?? facts.free)].filter((variable) => graph.mayMatter(variable));

  return (pasted, inlined) => {
    const atRisk: Stake[] = [];
    if (given.hasRequest || given.variables.size + own.length > 0) {
      const left = stakeIn(pasted, graph);
      // A function that is gone because it was inlined has left its own uses in its place.
      const isLost = (variable: Variable): boolean => !left.variables.has(variable) && !inlined.includes(variable);
      const variables = new Set([...given.variables, ...own].filter(isLost));
      atRisk.push({ variables, hasRequest: given.hasRequest && !left.hasRequest });
      if (pasted.some((node) => contains(node, branchesOnBuildFlag))) atRisk.push(given);
    }
    const [first] = pasted;
    const value = pasted.length === 1 && first.type === 'ReturnStatement' ? first.argument : undefined;
    if (value && (truthOf(value) !== undefined || hasBuildFlag(value)))
      atRisk.push(stakeIn(decidedBy(call, value, ancestors), graph, call));

    if (atRisk.some(({ hasRequest }) => hasRequest))
      return useNeeded('inlined, it could show a bundler that an `import()` or a `require` never runs');
    const needed = atRisk.flatMap(({ variables }) => [...variables]).find((variable) => graph.needsUse(variable));
    return (
      needed &&
      useNeeded(`inlined, it could leave \`${needed.name}\` unused, and \`sideEffects\` may then drop a module`)
    );
  };
}

function hasBuildFlag(value: t.Node): boolean {
  return contains(value, (node) =>
    node.type === 'UnaryExpression'
      ? node.operator === 'typeof' && variableOf(node.argument)?.kind === 'global'
      : (isMember(node) || variableOf(node)?.kind === 'global') && BUILD_FLAG.test(nameOf(node)),
  );
}

function branchesOnBuildFlag(node: t.Node): boolean {
  const test = testOf(node);
  return !!test && hasBuildFlag(test);
}

/** The code that a known value in the place of `call` may switch off. */
function decidedBy(call: t.Node, value: t.Node, ancestors: readonly t.Node[]): t.Node[] {
  const following = (index: number): t.Node[] => {
    const list = ancestors[index - 1] && fieldsOf(ancestors[index - 1]).body;
    return Array.isArray(list) ? (list.slice(list.indexOf(ancestors[index]) + 1) as t.Node[]) : [];
  };
  let child = call;
  for (let index = ancestors.length - 1; index >= 0; index--) {
    const parent = ancestors[index];
    if (parent.type === 'IfStatement' && contains(parent, isJump)) return [parent, ...following(index)];
    if (testOf(parent) === child || parent.type === 'SwitchStatement') return [parent];
    const variable = parent.type === 'VariableDeclarator' && variableOf(parent.id);
    const testsIt = (node: t.Node): boolean => !!variable && !!testOf(node) && mentions(testOf(node)!, variable);
    if (variable && /^(Object|Array)Expression$/.test(value.type)) break;
    if (variable) return following(index - 1).filter((node) => contains(node, testsIt));
    if (!/^(Unary|Binary|Logical)Expression$/.test(parent.type) && !isWrapper(parent)) break;
    child = parent;
  }
  return [];
}

function testOf(node: t.Node): t.Node | undefined {
  return node.type === 'LogicalExpression' ? node.left : ('test' in node && node.test) || undefined;
}
