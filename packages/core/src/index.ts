// What the plugins use. Nothing in core knows any of them.
export { constantOf, isLiteral, type Constant } from './analyse/constants';
export { isWrittenThrough } from './analyse/variable-types';
export { Flag, hasFlag, isPasted, setFlags, variableOf } from './ast/annotations';
export { dropComment, isInlineMark, isNoinlineMark, isNoSideEffectsAnnotation } from './ast/comments';
export {
  headOf,
  isCall,
  isFunction,
  isGlobal,
  isMember,
  isPlainFunction,
  isWrapper,
  keyOf,
  nameOf,
  staticKey,
  targetsOf,
  unwrap,
  withoutExport,
} from './ast/nodes';
export type { Argument, Call, PlainFunction } from './ast/nodes';
export { someStatement } from './ast/statements';
export type { Variable } from './ast/variable';
export { contains, eachChild, mapChildren, mentions, sizeOf, walk } from './ast/walk';
export { array, literal, member, object, property, sequence, spread } from './ast/build';
export { clone } from './ast/clone';
export { replaceReads, rootOf, type Read } from './constants/reads';
export { asConstant, isAsConst, type Value } from './constants/tables';
export { ConstantValues } from './constants/values';
export type { Callee } from './decide/callee';
export type { Engine, Finder } from './engine';
export type { Invocation } from './expand/expand';
export { definePlugin, type BabelApi } from './host/plugin';
export type { CrossFile } from './host/run';
export { isSkip, type Outcome } from './inliner';
export type { Skip } from './report/catalogue';
export {
  checkOptions,
  isPlainObject,
  optionError,
  RULES,
  SHARED_RULES,
  suggestion,
  warnAboutOption,
} from './report/options';
export type { OptionRule, OptionRules, SharedOptions } from './report/options';
export type { Subject } from './report/report';
export type { InliningDecision, InliningMark, InliningMetadata, InliningWarning, OnSkip } from './report/types';
export { fingerprint } from './sources/freshness/fingerprint';
export type { Imported } from './sources/imports';
export type { ReadySource } from './sources/library';
export type { Site } from './rewrite';
export { isWorklet } from './compilers/worklets';
export { nameStrings } from './compilers/specifiers';
export { tooEarlyForReactCompiler } from './decide/other-tools';
export { catalogueOf } from './methods/directory';
export { Members } from './methods/members';
export { noteTypes } from './methods/types-across-files';
export { analyseFunction } from './analyse/function-facts';
export type { Classes } from './refine/kinds';
export * from './loops';
export { ArrayMethods } from './arrays/array-methods';
export { FORCED, isArrayCall, isArrayStep, PICKED, stepAt } from './arrays/chain';
export { flagFunctions } from './assume';
export { GENERATES } from './generators/consumer';
export { withPrivateHelpers } from './sources/paste/private-helpers';
export { isCycle } from './sources/imports';
export { BROUGHT, isCallableOnCycle, withDeadZones } from './sources/paste/cycles';
export { precededBy } from './expand/result';
export { needsItsMode } from './compilers/metro';
export { OPTIONAL, type Parse, type Preprocessor, type Written } from './preprocess';
export { freeNamesOf } from './analyse/resolve';
export { hasModuleSyntax } from './analyse/program-kind';
export { Messages, userError } from './report/message';
export { createResolve, isRelative } from './sources/modules/resolve';
export { currentVersion, realPath } from './sources/freshness/files';
