// A bundler drops a `sideEffects: false` module, effects and all, once no live code uses it. It also drops a module
// that only dead code requests. A restored read prevents neither, so a call stays if inlining it could remove such a
// use, or let the bundler see that the use is dead.
//
//     first(1, () => widget())        isDebug() ? widget() : 1        if (isServer()) require('./db');
import type * as t from '@babel/types';
import { variableOf } from '../ast/annotations';
import { array, block } from '../ast/build';
import { isJump, isWrapper, type Argument } from '../ast/nodes';
import type { Variable } from '../ast/variable';
import { contains, eachChild, fieldsOf, mentions } from '../ast/walk';
import { hasBuildFlag, mayBeDeadIn, type ChildFilter } from '../compilers/uses/dead-code';
import type { UseGraph } from '../compilers/uses/use-graph';
import { useNeeded, type Skip } from '../report/catalogue';
import { truthOf } from '../tidy/logic';
import type { Callee } from './callee';

/** What some code uses: the variables that may depend on such a module, and any `import()` or `require`. */
interface ModuleUses {
  variables: Set<Variable>;
  hasRequest: boolean;
}

function moduleUsesIn(nodes: t.Node[], graph: UseGraph, isLeftOut?: ChildFilter): ModuleUses {
  const uses: ModuleUses = { variables: new Set(), hasRequest: false };
  const visit = (node: t.Node): void => {
    const variable = variableOf(node);
    if (variable && graph.mayMatter(variable)) uses.variables.add(variable);
    uses.hasRequest ||= graph.isModuleRequest(node);
    eachChild(node, (child, key) => isLeftOut?.(node, key, child) || visit(child));
  };
  nodes.forEach(visit);
  return uses;
}

function liveUsesIn(root: t.Node, graph: UseGraph): ModuleUses {
  return moduleUsesIn([root], graph, mayBeDeadIn(root));
}

/** Call this before pasting, which changes the arguments. It returns the check to run on the pasted statements. */
export function watchUses(
  call: t.CallExpression | t.OptionalCallExpression,
  ancestors: readonly t.Node[],
  { facts, links }: Callee,
  graph: UseGraph,
): (pasted: t.Statement[], inlined: (Variable | undefined)[]) => Skip | undefined {
  const inArguments = moduleUsesIn(call.arguments, graph);
  const inBody = [...(links?.values() ?? facts.free)].filter((variable) => graph.mayMatter(variable));
  const all = { ...inArguments, variables: new Set([...inArguments.variables, ...inBody]) };
  const liveInArguments = liveUsesIn(array(call.arguments as Argument[]), graph);

  return (pasted, inlined) => {
    // A function in `inlined` does not count as lost: its name is gone, but its body is there with all its uses.
    const lost = (before: ModuleUses, after: ModuleUses): ModuleUses => ({
      variables: new Set([...before.variables].filter((each) => !after.variables.has(each) && !inlined.includes(each))),
      hasRequest: before.hasRequest && !after.hasRequest,
    });
    const atRisk: ModuleUses[] = [];
    if (all.hasRequest || all.variables.size > 0) {
      atRisk.push(lost(all, moduleUsesIn(pasted, graph)), lost(liveInArguments, liveUsesIn(block(pasted), graph)));
      if (pasted.some((node) => contains(node, branchesOnBuildFlag))) atRisk.push(inArguments);
    }
    const [first] = pasted;
    const value = pasted.length === 1 && first.type === 'ReturnStatement' ? first.argument : undefined;
    if (value && (truthOf(value) !== undefined || hasBuildFlag(value)))
      atRisk.push(moduleUsesIn(decidedBy(call, value, ancestors), graph, (_, __, child) => child === call));

    if (atRisk.some(({ hasRequest }) => hasRequest))
      return useNeeded('inlined, it could show a bundler that an `import()` or a `require` never runs');
    const needed = atRisk.flatMap(({ variables }) => [...variables]).find((variable) => graph.needsUse(variable));
    return (
      needed &&
      useNeeded(`inlined, it could leave \`${needed.name}\` unused, and \`sideEffects\` may then drop a module`)
    );
  };
}

function branchesOnBuildFlag(node: t.Node): boolean {
  const test = testOf(node);
  return !!test && hasBuildFlag(test);
}

/** The code that may become dead once `call` is replaced by `value`, which a bundler can evaluate. */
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
    const testsVariable = (node: t.Node): boolean => !!variable && !!testOf(node) && mentions(testOf(node)!, variable);
    if (variable && /^(Object|Array)Expression$/.test(value.type)) break;
    if (variable) return following(index - 1).filter((node) => contains(node, testsVariable));
    if (!/^(Unary|Binary|Logical)Expression$/.test(parent.type) && !isWrapper(parent)) break;
    child = parent;
  }
  return [];
}

function testOf(node: t.Node): t.Node | undefined {
  return node.type === 'LogicalExpression' ? node.left : ('test' in node && node.test) || undefined;
}
