import type { Engine, Skip } from '@inline/core';
import { Flag, HAS_FLATTENED_LOOP, hasFlag, type Variable } from '@inline/core/ast';
import { isWorklet } from '@inline/core/steps';

/**
 * Lowers a skip's severity if the build's setup caused it, and not the code. For example, the same code may inline in
 * development, without React Compiler, or with its methods left as calls.
 */
export function softened(skip: Skip, variable: Variable | undefined, engine: Engine, isInMemberWalk: boolean): Skip {
  if (variable?.kind === 'import' && engine.toolchain.withholdsSources) return { ...skip, atMost: 'ignore' };
  const fn = variable?.init;
  const isImportedWorklet = fn && isWorklet(fn) && variable.home !== engine.top && !variable.home?.outer;
  const isRewritten = engine.toolchain.reactCompiler && !!variable?.home?.outer;
  const needsRoomForLoads = skip.code === 'NO_ROOM' && engine.toolchain.metro;
  const isFlattened = fn && (hasFlag(fn, Flag.Flatten) || HAS_FLATTENED_LOOP.of(fn));
  return isImportedWorklet || isRewritten || isFlattened || needsRoomForLoads || isInMemberWalk
    ? { atMost: 'warn', ...skip }
    : skip;
}
