// Finds out what the other plugins would load for a file. Neither esbuild nor Bun can be asked, and a file that is only
// inlined from is never loaded. So each plugin that may load is set up again, with a fake build that records its hooks.
import { loadBabel } from '../../load-babel';
import { changesMeaning } from '../edits/edit';
import type { Plugin } from './plugin';

type Loaded = { contents?: string | Uint8Array; loader?: string; errors?: unknown[] } | null | undefined;
type Callback = (module: object) => Loaded | Promise<Loaded>;

interface Loader {
  name: string;
  filter: RegExp;
  /** Undefined if the hook cannot be called outside a real build. */
  callback?: Callback;
}

const DRY_RUN = Symbol.for('babel-preset-inline/dry-run');

/** Whether `build` is the fake one. Our own `setup` gets it if another plugin wraps ours. */
export function isDryRun(build: unknown): boolean {
  return DRY_RUN in (build as object);
}

export class OtherLoaders {
  private readonly loaders: Loader[] = [];
  private readonly disposals: (() => void)[] = [];

  /** Call it during our own setup, so that no plugin's state is reset in the middle of a build. */
  async record(build: object, plugins: Plugin[] = []): Promise<void> {
    for (const plugin of plugins) if (mayLoad(plugin)) await this.recordHooks(plugin, build);
  }

  dispose(): void {
    for (const dispose of this.disposals.splice(0)) dispose();
  }

  /** The name of the plugin that loads something other than `text`, if one may. */
  async changedBy(file: string, text: string, root: string, pluginData: unknown): Promise<string | undefined> {
    const module = { path: file, namespace: 'file', suffix: '', with: {}, pluginData };
    for (const { name, filter, callback } of this.loaders) {
      if (file.search(filter) < 0) continue;
      if (!callback) return name;
      try {
        const { contents, loader = 'js', errors } = (await callback(module)) ?? {};
        if (errors?.length || !/^([jt]sx?|default)$/.test(loader)) return name;
        if (contents === undefined) continue;
        const edit = { before: text, after: Buffer.from(contents).toString() };
        return changesMeaning(edit, file, false, await loadBabel(root)) ? name : undefined;
      } catch {
        return name;
      }
    }
    return undefined;
  }

  private async recordHooks(plugin: Plugin, build: object): Promise<void> {
    const found: Loader[] = [];
    // Set if the plugin uses `onStart` or `onResolve`. Only the real build calls those, and its `onLoad` may need them.
    let hasState = false;
    const fake = {
      ...build,
      [DRY_RUN]: true,
      ...copyOf(build, 'initialOptions'),
      ...copyOf(build, 'config'),
      onLoad: ({ filter, namespace }: { filter: RegExp; namespace?: string }, callback?: Callback) => {
        if (!namespace || namespace === 'file') found.push({ name: plugin.name, filter, callback });
        return fake;
      },
      onBeforeParse: (options: { filter: RegExp }) => fake.onLoad(options),
      onStart: () => ((hasState = true), fake),
      onResolve: () => ((hasState = true), fake),
      onEnd: () => fake,
      onDispose: (dispose: () => void) => (this.disposals.push(dispose), fake),
    };
    try {
      await plugin.setup(fake);
    } catch {
      found.push({ name: plugin.name, filter: /^/ });
    }
    this.loaders.push(...found.map((loader) => (hasState ? { ...loader, callback: undefined } : loader)));
  }
}

/**
 * Whether the source of `setup` mentions `onLoad`, or passes `build` to other code. Any other `setup` is not run again,
 * since it might start a server or a watcher.
 */
function mayLoad({ setup }: { setup: unknown }): boolean {
  const text = String(setup);
  if (/onLoad|onBeforeParse|\barguments\b|\[native code\]/.test(text)) return true;
  const [head, parameters = ''] = /^(?:async\s+)?([\w$]+)\s*=>|\(([^)]*)\)/.exec(text)?.filter(Boolean) ?? [''];
  if (!/^[\w$]+$/.test(parameters.trim())) return parameters.includes('...');
  const passesBuildOn = new RegExp(String.raw`[(,=:.[{]\s*${parameters.trim().replaceAll('$', '\\$')}\s*[),;}\]\n]`);
  return passesBuildOn.test(text.slice(text.indexOf(head) + head.length));
}

/** A deep copy of the build's options, since a `setup` may change them. */
function copyOf(build: object, key: string): object {
  const copy = (value: unknown): unknown => {
    if (Array.isArray(value)) return [...value];
    if (value?.constructor !== Object) return value;
    return Object.fromEntries(Object.entries(value as object).map(([name, each]) => [name, copy(each)]));
  };
  return key in build ? { [key]: copy(Reflect.get(build, key)) } : {};
}
