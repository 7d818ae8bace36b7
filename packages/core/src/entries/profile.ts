// Profiles: recording one, its file, and finding its sites in today's text.
export { countCalls, type CountOptions } from '../profile/count-calls';
export * from '../profile/counts';
export { formatCounts, parseCounts } from '../profile/format';
export { moveCounts, SourceLines, type TextOf } from '../profile/lines';
export { positionOf, splitPosition, splitTarget } from '../profile/position';
export {
  LEAST_SHARE_OF_CALLS,
  MatchedProfile,
  pathInProfile,
  Profile,
  PROFILE_FILE,
  readProfile,
  type CallCount,
} from '../profile/profile';
export { COUNTS_FOLDER } from '../profile/runtime';
export { unobservedIn } from '../profile/unobserved';
export { reexportsAll } from '../profile/untouched';
