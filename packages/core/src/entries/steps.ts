// Single steps of the engine, for a plugin that puts a replacement together itself, as a guarded call needs.
export { flagNamedStrings } from '../compilers/specifiers';
export type { Toolchain } from '../compilers/toolchain';
export { DeadCode, declaresPrivateFunction, mayBeDeadIn } from '../compilers/uses/dead-code';
export { SWITCHED_OFF } from '../compilers/uses/note-uses';
export { declaredByPiece, piecesOf } from '../compilers/uses/use-graph';
export { isWorklet, possibleWorklets } from '../compilers/worklets';
export { tooEarlyForReactCompiler } from '../decide/other-tools';
export { consumed, GENERATES, REPEAT_LIMIT, type Consumer } from '../expand/consumer';
export { isDroppableByBundler } from '../expand/droppable';
export { helperReference, outOfHelpersReach, type Helper } from '../expand/helpers';
export { resultOf, standingFor } from '../expand/result';
export { isAboutTheFile } from '../finish/file-comments';
export { renameVariables } from '../finish/write-names';
export { reusable, save } from '../place/operands';
export { UNMARKED } from '../analyse/escape/classes';
export type {
  Blueprint,
  Classes,
  IntactCheck,
  KnownClasses,
  Layout,
  Speculation,
  ValueAt,
} from '../analyse/escape/classes';
export { GETS_DECLARATIONS } from '../ast/annotations';
export { runsNoBarrier } from '../refine/speculate/restartable';
export { givesInstance } from '../tidy/shapes';
export { tidy } from '../tidy/tidy';
export { isDrained } from '../generators/collect';
