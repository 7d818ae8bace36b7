// Uses a profile in one file, for every host but Metro, whose link step sees the whole bundle.
import type * as t from '@babel/types';
import { useNeeded, type Engine, type Skip } from '@inline/core';
import { isPlain } from '@inline/core/analyse';
import {
  flagsOf,
  isCall,
  isFunction,
  isFunctionLiteral,
  isMember,
  unwrap,
  variableOf,
  type Surroundings,
} from '@inline/core/ast';
import { unobservedIn, type MatchedProfile } from '@inline/core/profile';
import { isInNodeModules, realPath } from '@inline/core/sources';
import type { Settings } from '../options';
import { obstacleInCallee } from './callees';
import { allowanceFor } from './costs';
import { DeadBranches } from './dead-branches';
import { HotSites } from './hot-sites';
import { ModuleGuards } from './module-guards';
import { Nesting, type Definition, type WrittenCall } from './nesting';
import { obstacleToGuard } from './observed-calls';
import { Sharing } from './sharing';
import type { SourceFunctions } from './source-functions';

export interface ProfiledFile {
  hot: HotSites;
  sharing: Sharing;
  moduleGuards: ModuleGuards | undefined;
}

const READ_BY_TOOL: Skip = { code: 'OTHER_TOOL', detail: 'it may go by how the call or its function is written' };

/** `copiesFunctions`: a mark or `auto` may paste a function of this file that has closures. */
export function planProfiledFile(
  engine: Engine,
  settings: Settings,
  profile: MatchedProfile,
  copiesFunctions: boolean,
  sources: SourceFunctions | undefined,
): ProfiledFile {
  const file = realPath(engine.filename!);
  const nesting = new Nesting(engine.program, engine.top);
  // With a `let`, `const` or `class` at the top, a second run of a script fails at once.
  const isLexical = (node: t.Node): boolean =>
    node.type === 'ClassDeclaration' || (node.type === 'VariableDeclaration' && node.kind !== 'var');
  const sharing = new Sharing(nesting, engine.mayBeScript && !engine.program.body.some(isLexical));
  const moduleGuards = engine.isModule ? new ModuleGuards(engine) : undefined;

  const callbacks = new Set(
    nesting.calls.flatMap(({ node }) =>
      isCall(node) && !isFunctionLiteral(unwrap(node.callee)) ? node.arguments.flatMap(functionsIn) : [],
    ),
  );
  /** A guard's variables are declared last of all, so the functions around its target must not be copied before. */
  const mayBeCopied = (home: Surroundings): boolean => {
    const definition = nesting.definitions.get(home.activation);
    if (!definition) return home.activation.type !== 'Program';
    return copiesFunctions || callbacks.has(definition.node) || mayBeCopied(definition.home);
  };
  // Speculation only sees through the guards of methods, and can do little without `plainData`. Under Metro the
  // result is dropped if no object goes, so it may always try.
  const shortLived = new Set(
    nesting.calls.flatMap(({ node }) =>
      node.type === 'NewExpression' && (engine.toolchain.metro || isPlain(flagsOf(node))) && profile.callAt(file, node)
        ? (variableOf(unwrap(node.callee))?.init ?? [])
        : [],
    ),
  );
  let unobserved: Set<t.Node> | undefined, branches: DeadBranches | undefined;
  const guardFor = (call: WrittenCall, target: Definition): 'observed' | 'member' | Skip => {
    unobserved ??= unobservedIn(engine.program, {
      filename: engine.filename!,
      code: profile.textOf(file) ?? '',
      tools: engine.toolchain,
      isPackage: isInNodeModules(file),
    });
    if (unobserved.has(call.node) || unobserved.has(target.node)) return READ_BY_TOOL;
    const isOwn = !sources?.has(call.node) && !sources?.has(target.node);
    const mayBeSpeculated = shortLived.has(target.parents[1]) && target.home.activation === engine.program;
    if (isOwn && (branches ??= new DeadBranches(engine.program)).separates(target.node, call.node))
      return useNeeded('a guard would keep a function from a branch that a bundler may drop');
    if (isOwn && !engine.isModule && !mayBeSpeculated && !mayBeCopied(target.home))
      return obstacleToGuard(sharing, call, target) ?? 'observed';
    const isInNamespace = target.parents[1]?.type === 'TSModuleBlock';
    const isMethod =
      isMember(unwrap(call.node.callee)) && (target.node.type !== 'FunctionDeclaration' || isInNamespace);
    // Storing any other function of a module in a guard's variable would keep it in a bundle that does not use it.
    // The guards of methods are written so that a bundler can drop them.
    const skip: Skip | undefined =
      isOwn && moduleGuards?.has(target)
        ? (obstacleInCallee(call) ?? moduleGuards.obstacle(call, target))
        : { code: 'UNKNOWN_TARGET', detail: 'a value' };
    return !skip ? 'observed' : isMethod ? 'member' : skip;
  };
  const allowance = allowanceFor(engine.resolution.size, settings);
  return {
    hot: new HotSites(
      engine,
      nesting,
      { profile, fileOf: () => file, guardFor, sources, replacesObjects: true },
      allowance,
    ),
    sharing,
    moduleGuards,
  };
}

/** The functions that an argument is, or has as members. */
function functionsIn(argument: t.Node): t.Node[] {
  const node = unwrap(argument);
  if (node.type === 'ObjectExpression') return node.properties.flatMap(functionsIn);
  if (node.type === 'ArrayExpression') return node.elements.flatMap((each) => (each ? functionsIn(each) : []));
  return node.type === 'ObjectProperty' ? functionsIn(node.value) : isFunction(node) ? [node] : [];
}
