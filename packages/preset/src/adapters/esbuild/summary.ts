import type { Plugin } from './plugin';

interface Options {
  logLevel?: string;
  define?: object;
  plugins?: Plugin[];
}

export function isDevelopment({ define = {} }: Options): boolean {
  return !!(define as Record<string, string>)['process.env.NODE_ENV']?.includes('development');
}

/** Whether a build of esbuild or Bun is for production, and its log level was not set below `info`. */
export function wantsSummary({ logLevel = 'info', define, plugins = [] }: Options): boolean {
  if (isDevelopment({ define })) return false;
  // tsup always sets the level `error`, and keeps its own log.
  const isTsup = logLevel === 'error' && plugins.some(({ name }) => name === 'modify-options');
  return isTsup ? !process.argv.includes('--silent') : !['warning', 'error', 'silent'].includes(logLevel);
}
