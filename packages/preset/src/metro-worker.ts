// What Metro runs in place of its own worker under `withInline`. It is no public entry.
import path from 'node:path';
import { realPath } from '../../core/src/sources/freshness/files';
import { Adapter } from './adapters/adapter';
import type { Host } from './adapters/host';
import { ask, type Target } from './adapters/metro/channel';
import { hashOf, type Compiled } from './adapters/metro/stamp';
import { isOwnScript } from './adapters/modules';
import type { Handover } from './metro-babel';
import type { PresetOptions } from './options';

export interface WorkerSettings {
  options: PresetOptions;
  version: string;
  /** The worker that ours stands in front of. */
  worker: string;
}

interface Config {
  inline: WorkerSettings;
  babelTransformerPath: string;
}

interface Options {
  type?: string;
  dev: boolean;
  platform?: string | null;
  customTransformOptions?: { environment?: string };
}

interface Worker {
  transform(
    config: object,
    root: string,
    file: string,
    data: Buffer,
    options: object,
    ...rest: unknown[]
  ): Promise<Compiled>;
  getCacheKey?(config: Config, ...rest: unknown[]): string;
}

const adapters = new Map<string, Adapter>();

export function getCacheKey(config: Config, ...rest: unknown[]): string {
  const { options, version, worker } = config.inline;
  return hashOf(JSON.stringify([(require(worker) as Worker).getCacheKey?.(config, ...rest), options, version]));
}

export async function transform(
  config: Config,
  projectRoot: string,
  name: string,
  data: Buffer,
  options: Options,
  ...rest: unknown[]
): Promise<Compiled> {
  const worker = require(config.inline.worker) as Worker;
  const plain = (): Promise<Compiled> => worker.transform(config, projectRoot, name, data, options, ...rest);
  const root = realPath(projectRoot);
  const file = path.resolve(root, name);
  if (options.type !== 'module' || !isOwnScript(file)) return plain();

  const key = JSON.stringify([config.inline.options, root]);
  if (!adapters.has(key)) adapters.set(key, new Adapter(config.inline.options, root));
  const adapter = adapters.get(key)!;
  const text = data.toString();
  if (!adapter.mayApply(text, file)) return plain();

  const target: Target = {
    platform: options.platform ?? null,
    environment: options.customTransformOptions?.environment,
  };
  // A development bundle always comes from a server that may be watching.
  const crossesFiles = !options.dev && !!(await ask(root, { kind: 'mayCrossFiles' }));
  const host: Host = {
    resolve: (specifier, from) => ask(root, { kind: 'resolve', specifier, from, ...target }),
    environment: JSON.stringify(target),
    staysInFile: !crossesFiles,
  };
  // Our plugins join the project's own Babel pass, where they meet React Compiler and the worklets plugin.
  const ours = { ...config, babelTransformerPath: path.join(__dirname, 'metro-babel.js') };
  const outcome = await adapter.run(text, file, host, (plugins, enter) => {
    const inline: Handover = { transformer: config.babelTransformerPath, plugins, enter };
    return worker.transform(ours, projectRoot, name, data, { ...options, inline }, ...rest);
  });

  const compiled = outcome?.result ?? (await plain());
  for (const warning of outcome?.warnings ?? []) console.warn(`${warning}\n`);
  const relative = (absolute: string): string => path.relative(root, absolute);
  if (!options.dev && compiled.output?.[0]) {
    compiled.output[0].data.inlineStamp = {
      ...target,
      crossesFiles,
      files: [...(outcome?.files ?? [])].map(([source, read]) => [relative(source), hashOf(read)]),
      imports: (outcome?.imports ?? []).map((each) => ({
        ...each,
        from: relative(each.from),
        file: relative(each.file),
      })),
    };
  }
  return compiled;
}
