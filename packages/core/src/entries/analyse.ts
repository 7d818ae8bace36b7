// What can be known of code: its effects, its types and its constant values.
export { ASSUMPTIONS, flagTagged, inheritFlags, isPlain } from '../analyse/assumptions';
export { builtInRead, isBuiltInMember } from '../analyse/built-ins';
export { isLiteral, isUndefined, type Constant } from '../analyse/constants';
export {
  addEffects,
  addOuterEffects,
  addOwnEffects,
  conflict,
  isDroppable,
  isMovable,
  mergeEffects,
  mustRun,
  noEffects,
  onlyReadsData,
  type Effects,
} from '../analyse/effects';
export { analyseFunction, depthOf, OWN_DEPTH, type Depth, type FunctionFacts } from '../analyse/function-facts';
export { programKind } from '../analyse/program-kind';
export { resolve, type Resolution } from '../analyse/resolve';
export { runsNoCode } from '../analyse/runs-no-code';
export { modeSensitivePart } from '../analyse/strictness';
export { typeOf } from '../analyse/value-types';
export { isWrittenThrough } from '../analyse/variable-types';
export { findDecidedBranches } from '../constants/decided-branches';
export { isRead, replaceReads, rootOf, type Read } from '../constants/reads';
export { asConstant, frozenLiteral, isAsConst, type Value } from '../constants/tables';
export { ConstantValues } from '../constants/values';
