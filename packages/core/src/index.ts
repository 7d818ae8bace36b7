// What every plugin is written against: it defines a `Finder`, which supplies a `SiteKind` for each thing it inlines.
// ./entries has the tools for that work. Nothing in core knows any plugin.
export { keyedForHosts } from './babel/host-caches';
export { definePlugin, type BabelApi } from './babel/plugin';
export type { Cost, Limits } from './budget/budget';
export { chooseByGain, type Offer } from './budget/by-gain';
export type { Forecaster } from './budget/reservations';
export { modeOf, type Callee } from './decide/callee';
export { Engine } from './engine';
export type { Finder } from './finder';
export type { Invocation } from './expand/expand';
export type { Site } from './expand/site';
export { Inliner } from './inliner';
export { inlineMode, type InlineMode } from './mode';
export { compileLinked, type LinkedProgram } from './linked';
export { STANDS_FOR, type Parse, type Preprocessor, type Written } from './preprocess';
export { describe, useNeeded, type Skip } from './report/catalogue';
export { LINE_BREAK, Messages, userError } from './report/message';
export {
  checkOptions,
  isPlainObject,
  optionError,
  RULES,
  SHARED_RULES,
  suggestion,
  type OptionRule,
  type OptionRules,
  type SharedOptions,
} from './report/options';
export { Report, type Subject } from './report/report';
export type { HotCall, InliningDecision, InliningMark, InliningMetadata, OnSkip } from './report/types';
export { KEPT } from './sites/decisions';
export { isSkip, type Outcome, type Policy, type Request, type SiteKind, type Target } from './sites/site-kind';
export type { MemberWalk, Walk } from './sites/walks';
export type { CrossFile } from './sources/cross-file';
export { fingerprint } from './sources/staleness/fingerprint';
export { currentProfile, outsideKey, profilePath, type ProfileOption } from './sources/staleness/outside-key';
