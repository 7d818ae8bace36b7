// What the plugins for esbuild and Bun share.
import path from 'node:path';
import { EXTERNAL, type Host } from './host';

/** Fits the plugin lists of esbuild and Bun without needing the types of either. */
export interface Plugin {
  name: string;
  setup(build: unknown): void;
}

export interface Resolver {
  resolve(
    specifier: string,
    options: { importer: string; resolveDir: string; kind: string },
  ): Promise<{ path: string; external?: boolean; namespace?: string; suffix?: string; errors?: unknown[] }>;
}

/** Asks each question once, so make a new one for each build. */
export function resolverOf(build: Resolver): Host['resolve'] {
  const answers = new Map<string, Promise<string | undefined>>();
  const ask = async (specifier: string, importer: string): Promise<string | undefined> => {
    const found = await build.resolve(specifier, {
      importer,
      resolveDir: path.dirname(importer),
      kind: 'import-statement',
    });
    if (found.errors?.length) return undefined;
    if (found.external) return EXTERNAL + found.path;
    return `${!found.namespace || found.namespace === 'file' ? '' : `${found.namespace}:`}${found.path}${found.suffix ?? ''}`;
  };
  return (specifier, from) => {
    const key = `${specifier}\0${path.dirname(from)}`;
    // The bundler reports a failure when it comes to that import.
    if (!answers.has(key))
      answers.set(
        key,
        ask(specifier, from).catch(() => undefined),
      );
    return answers.get(key)!;
  };
}
