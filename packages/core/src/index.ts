// What every plugin is written against: it defines a `Finder`, is offered each `Site`, and answers with an `Outcome`.
// ./entries has the tools for that work. Nothing in core knows any plugin.
export { definePlugin, type BabelApi } from './babel/plugin';
export { modeOf, type Callee } from './decide/callee';
export { Engine, type Finder } from './engine';
export type { Invocation } from './expand/expand';
export type { Site } from './expand/site';
export { Inliner, isSkip, type Outcome } from './inliner';
export { STANDS_FOR, type Parse, type Preprocessor, type Written } from './preprocess';
export { useNeeded, type NoteCode, type Skip } from './report/catalogue';
export { Messages, userError } from './report/message';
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
export type { InliningDecision, InliningMark, InliningMetadata, OnSkip } from './report/types';
export type { CrossFile } from './sources/cross-file';
export { fingerprint } from './sources/freshness/fingerprint';
