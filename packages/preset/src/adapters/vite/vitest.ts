import { cached, currentVersion, realPath } from '@inline/core/sources';

/** The part of the argument of Vitest's `configureVitest` hook that we use. */
export interface VitestContext {
  vitest: { config: { coverage?: { enabled?: boolean } } };
  project: { config: { root: string; setupFiles: string[] } };
  defineCacheKeyGenerator?(generate: KeyGenerator): void;
  experimental_defineCacheKeyGenerator?(generate: KeyGenerator): void;
}

/**
 * Vitest measures the compiled code, so a helper that is inlined everywhere would seem never to run. Call this before
 * anything is compiled or keyed.
 */
export function turnOffForCoverage({ vitest }: VitestContext): void {
  if (vitest.config.coverage?.enabled) process.env.BABEL_INLINE ||= 'off';
}

/** `false` keeps a module out of the cache. */
type KeyGenerator = (module: { id: string; sourceCode: string }) => string | false | undefined;

/**
 * Registers `generate` for Vitest's cache keys. That cache ignores the files that a plugin watches, and a hash of them
 * in the key would go stale in watch mode.
 */
export function keyModules(context: VitestContext, generate: KeyGenerator): void {
  if (context.defineCacheKeyGenerator) context.defineCacheKeyGenerator(generate);
  else context.experimental_defineCacheKeyGenerator?.(generate);
}

const MOCK =
  /(?:\bvi(?:test)?\s*\.\s*mock|\.\s*doMock)\s*(?:<[^(]*(?:\([^)]*\)[^(]*)?>)?\s*\(\s*(?:import\s*\(\s*)?(?:(['"`])([^'"`$]+)\1)?/g;
const NAMESPACE =
  /(?:\*\s*as\s+[\w$]+\s+from|\bimport(?:Actual\s*(?:<[^(]*(?:\([^)]*\)[^(]*)?>)?)?\s*\()\s*(['"`])([^'"`$]+)\1/g;

/** The specifiers that a file mocks. Undefined stands for a path that is computed, and so for any module. */
function mocksIn(text: string): (string | undefined)[] {
  if (!/\bvi(test)?\b/.test(text)) return [];
  // A spy on a namespace replaces the export for every importer.
  const matches = [...text.matchAll(MOCK), ...(text.includes('spyOn') ? text.matchAll(NAMESPACE) : [])];
  return matches.map(([, , specifier]) => specifier);
}

/**
 * Finds the modules that any file of the project mocks. They are inlined nowhere, since all test files share one
 * compilation of each importer.
 */
export class Mocks {
  private readonly byFile = new Map<string, (string | undefined)[]>();
  private mocked = new Map<string | undefined, Promise<Set<string | undefined>>>();

  add({ root, setupFiles }: VitestContext['project']['config']): void {
    const { globSync } = require('tinyglobby') as typeof import('tinyglobby');
    const files = globSync('**/*.{js,jsx,mjs,cjs,ts,tsx,mts,cts}', {
      cwd: root,
      absolute: true,
      dot: true,
      ignore: ['**/node_modules/**', '**/.git/**'],
    });
    for (const file of [...files, ...setupFiles]) this.read(file);
  }

  /** Returns whether the file's mocks have changed. */
  read(file: string): boolean {
    const [before, now] = [this.byFile.get(file) ?? [], mocksIn(currentVersion(file)?.text ?? '')];
    if (now.length > 0) this.byFile.set(file, now);
    else this.byFile.delete(file);
    this.mocked = new Map();
    return JSON.stringify(before) !== JSON.stringify(now);
  }

  /** Gives a function that tells whether a file is mocked. */
  async isMockedIn(
    environment: string | undefined,
    resolve: (specifier: string, from: string) => Promise<string | undefined>,
  ): Promise<(file: string) => boolean> {
    const mocked = await cached(this.mocked, environment, async () => {
      const found = [...this.byFile].flatMap(([from, specifiers]) =>
        specifiers.map(async (specifier) => specifier && realPath((await resolve(specifier, from)) ?? specifier)),
      );
      return new Set(await Promise.all(found));
    });
    return (file) => mocked.has(file) || mocked.has(undefined);
  }
}
