import { readFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type { NodePath } from '@babel/core';
import { nameOf, staticKey } from '@inline/core/ast';
import { createResolve } from '@inline/core/sources';
import { globSync } from 'tinyglobby';
import { Adapter } from '../adapters/adapter';
import type { Host } from '../adapters/host';
import { ProjectProfile } from '../adapters/project-profile';
import type { Babel } from '../load-babel';
import type { AdapterOptions } from '../options';

/** A project's adapter, reconstructed from its config without running a build. */
export interface FoundAdapter {
  adapter: Adapter;
  resolve: Host['resolve'];
  /** Whether `resolve` is the bundler's own, and so knows its aliases. */
  asksBundler: boolean;
  /** Under Metro, which uses it on the whole bundle and not in `adapter`. */
  linkedProfile?: ProjectProfile;
}

const ADAPTER = /['"]babel-preset-inline\/(vite|rollup|rolldown|esbuild|webpack|rspack|bun|next|metro)['"]/;

const configFiles = (): string[] =>
  globSync('{,config/,scripts/,build/,.config/}*.{js,mjs,cjs,ts,mts,cts}', { dot: true }).sort();

export function hasMetroAdapter(): boolean {
  return configFiles().some((file) => ADAPTER.exec(readFileSync(file, 'utf8'))?.[1] === 'metro');
}

export async function findAdapter(babel: Babel): Promise<FoundAdapter | undefined> {
  for (const file of configFiles()) {
    const text = readFileSync(file, 'utf8');
    const host = ADAPTER.exec(text)?.[1];
    const fromVite = host === 'vite' && (await askVite(file));
    if (fromVite) return fromVite;
    const options = host && optionsIn(babel, file, text);
    if (!options) continue;
    const find = createResolve();
    const adapter = new Adapter(options);
    const linkedProfile = host === 'metro' ? adapter.profile : undefined;
    if (linkedProfile) adapter.profile = new ProjectProfile(false, () => adapter.root);
    return {
      adapter,
      linkedProfile,
      resolve: async (specifier, from) => find(specifier, from).file,
      asksBundler: false,
    };
  }
  return undefined;
}

interface ViteConfig {
  root: string;
  plugins: { api?: { inlineOptions?: AdapterOptions } }[];
  createResolver(): Host['resolve'];
}

async function askVite(configFile: string): Promise<FoundAdapter | undefined> {
  let config: ViteConfig;
  try {
    const vite = await import(pathToFileURL(require.resolve('vite', { paths: [process.cwd()] })).href);
    config = await vite.resolveConfig({ configFile, logLevel: 'silent' }, 'build', 'production', 'production');
  } catch {
    // The options may still be read from the config's text.
    return undefined;
  }
  const options = config.plugins.find(({ api }) => api?.inlineOptions)?.api!.inlineOptions;
  const resolve = config.createResolver();
  return (
    options && {
      adapter: new Adapter(options, config.root),
      resolve: (specifier, from) => resolve(specifier, from),
      asksBundler: true,
    }
  );
}

/** Running a build script would start a build, so the options are read from its text. */
function optionsIn(babel: Babel, file: string, text: string): AdapterOptions | undefined {
  const ast = babel.parseSync(text, {
    filename: path.resolve(file),
    configFile: false,
    babelrc: false,
    sourceType: 'unambiguous',
    parserOpts: { plugins: file.endsWith('ts') ? ['typescript'] : [], errorRecovery: true },
  })!;
  const valueOf = (expression: NodePath, name: string): unknown => {
    const { confident, value } = expression.evaluate();
    if (confident) return value;
    const resolved = (expression as NodePath & { resolve(): NodePath }).resolve();
    if (!resolved.isObjectExpression()) {
      console.warn(`${file} computes ${name}, so this report goes without it.\n`);
      return undefined;
    }
    const entries = resolved.get('properties').map((each) => {
      const key = (each.isObjectProperty() && staticKey(each.node)) || '…';
      return [key, valueOf(each.isObjectProperty() ? each.get('value') : each, `the option \`${key}\``)];
    });
    return Object.fromEntries(entries.filter(([, each]) => each !== undefined));
  };

  const importedName = (callee: NodePath): string => {
    const declaration = callee.isIdentifier() ? callee.scope.getBinding(callee.node.name)?.path : undefined;
    if (declaration?.isImportSpecifier()) return nameOf(declaration.node.imported);
    return nameOf(callee.isMemberExpression() ? callee.node.property : callee.node);
  };
  let options: AdapterOptions | undefined;
  babel.traverse(ast, {
    CallExpression(call) {
      const position = ['inline', 'withInline'].indexOf(importedName(call.get('callee')));
      const given = call.get('arguments')[position] as NodePath | undefined;
      if (position >= 0) options ??= ((given && valueOf(given, 'the options')) ?? {}) as AdapterOptions;
    },
  });
  return options;
}
