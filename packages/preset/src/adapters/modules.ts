import { isCode, isInNodeModules, packagesUsedIn } from '@inline/core/sources';

/** Patterns for the filters that the hosts apply before they call us. */
export const SCRIPT = /\.(?:[cm]?[jt]s|[jt]sx)$/;
export const COMPONENT = /\.(?:vue|svelte)$/;
export const DEPENDENCY = /[\\/]node_modules[\\/]/;

/** Whether a script is not a published package's. A workspace is linked, so its real path is outside node_modules. */
export function isOwnScript(file: string): boolean {
  return isCode(file) && !isInNodeModules(file) && !file.startsWith('\0');
}

/** Whether the query of a Vue or Svelte module asks for its script, and not for its styles, template or raw text. */
export function isComponentScript(query: string): boolean {
  return !/[?&](?:raw|url|inline)\b/.test(query) && (!/[?&]type=/.test(query) || /[?&]type=script\b/.test(query));
}

/** `lang.ts` under Vite, and `lang=ts` under vue-loader. */
export function languageIn(query: string): string | undefined {
  return /\blang[.=]([jt]sx?)\b/.exec(query)?.[1];
}

export function usesReactCompiler(root: string): boolean {
  return packagesUsedIn(root).includes('babel-plugin-react-compiler');
}
