import { transformSync } from '@babel/core';
import type { Input } from '../input';
import { buildOptions } from './options';

export interface Complaints {
  warnings: string[];
  failure?: string;
}

/** The metadata does not say what a kept call does to a build, so this builds and listens. */
export function tryRealBuild(input: Input): Complaints {
  const warnings: string[] = [];
  const { warn } = console;
  console.warn = (message: string): void => void warnings.push(message);
  try {
    transformSync(input.source, { ...buildOptions(input, { inlineExplain: false }), code: false });
    return { warnings };
  } catch (error) {
    return { warnings, failure: (error as Error).message };
  } finally {
    console.warn = warn;
  }
}
