export const LANGUAGES = ['js', 'ts', 'tsx'] as const;
export type Language = (typeof LANGUAGES)[number];

export const LANGUAGE_NAMES: Record<Language, string> = {
  js: 'JavaScript and JSX',
  ts: 'TypeScript',
  tsx: 'TypeScript and JSX',
};

/** Each has a control of the same name in the page. Text is kept as it was typed, and the preset judges it. */
export const DEFAULT_SETTINGS = {
  functions: true,
  nofn: true,
  consts: true,
  auto: false,
  remove: true,
  trustAsConst: false,
  plainData: false,
  finalMethods: false,
  define: '',
  onSkip: '',
  prefix: '__INLINE__',
  comment: '',
  label: '',
  maxSize: '',
  maxStringLength: '',
};
export type Settings = typeof DEFAULT_SETTINGS;

/** All that the user chooses, which is also all that a link holds. */
export interface Input {
  source: string;
  language: Language;
  settings: Settings;
}
