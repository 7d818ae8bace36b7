// What the other plugins load in a file's place. Neither esbuild nor Bun can be asked, and a file that is only
// inlined from is never loaded. So each plugin that may load is set up once more, with a build that only listens.
import { loadBabel } from '../../load-babel';
import { matters } from '../edits/edit';
import type { Plugin } from './plugin';

type Loaded = { contents?: string | Uint8Array; loader?: string; errors?: unknown[] } | null | undefined;
type Callback = (module: object) => Loaded | Promise<Loaded>;

interface Loader {
  name: string;
  filter: RegExp;
  /** Undefined if it cannot be asked. */
  callback?: Callback;
}

const LISTENER = Symbol.for('babel-preset-inline/listener');

/** Whether a setup is the second one. Ours may be reached through another plugin that wraps it. */
export function isListener(build: unknown): boolean {
  return LISTENER in (build as object);
}

export class Loaders {
  private readonly loaders: Loader[] = [];
  private readonly disposals: (() => void)[] = [];

  /** Call it during our own setup, so that no plugin's state is reset in the middle of a build. */
  async listen(build: object, plugins: Plugin[] = []): Promise<void> {
    for (const plugin of plugins) if (mayLoad(plugin)) await this.listenTo(plugin, build);
  }

  dispose(): void {
    for (const dispose of this.disposals.splice(0)) dispose();
  }

  /** The name of the plugin that loads something else than `text`, if one may. */
  async editorOf(file: string, text: string, root: string, pluginData: unknown): Promise<string | undefined> {
    const module = { path: file, namespace: 'file', suffix: '', with: {}, pluginData };
    for (const { name, filter, callback } of this.loaders) {
      if (file.search(filter) < 0) continue;
      if (!callback) return name;
      try {
        const { contents, loader = 'js', errors } = (await callback(module)) ?? {};
        if (errors?.length || !/^([jt]sx?|default)$/.test(loader)) return name;
        if (contents === undefined) continue;
        const edit = { before: text, after: Buffer.from(contents).toString() };
        return matters(edit, file, false, await loadBabel(root)) ? name : undefined;
      } catch {
        return name;
      }
    }
    return undefined;
  }

  private async listenTo(plugin: Plugin, build: object): Promise<void> {
    const found: Loader[] = [];
    // What it loads may rest on a hook that only the real build calls.
    let hasState = false;
    const listener = {
      ...build,
      [LISTENER]: true,
      ...copyOf(build, 'initialOptions'),
      ...copyOf(build, 'config'),
      onLoad: ({ filter, namespace }: { filter: RegExp; namespace?: string }, callback?: Callback) => {
        if (!namespace || namespace === 'file') found.push({ name: plugin.name, filter, callback });
        return listener;
      },
      onBeforeParse: (options: { filter: RegExp }) => listener.onLoad(options),
      onStart: () => ((hasState = true), listener),
      onResolve: () => ((hasState = true), listener),
      onEnd: () => listener,
      onDispose: (dispose: () => void) => (this.disposals.push(dispose), listener),
    };
    try {
      await plugin.setup(listener);
    } catch {
      found.push({ name: plugin.name, filter: /^/ });
    }
    this.loaders.push(...found.map((loader) => (hasState ? { ...loader, callback: undefined } : loader)));
  }
}

/** A setup that starts a server or a watcher must not run twice, and one that keeps its build to itself shows all that it does. */
function mayLoad({ setup }: { setup: unknown }): boolean {
  const text = String(setup);
  if (/onLoad|onBeforeParse|\barguments\b|\[native code\]/.test(text)) return true;
  const [head, parameters = ''] = /^(?:async\s+)?([\w$]+)\s*=>|\(([^)]*)\)/.exec(text)?.filter(Boolean) ?? [''];
  if (!/^[\w$]+$/.test(parameters.trim())) return parameters.includes('...');
  const handedOn = new RegExp(String.raw`[(,=:.[{]\s*${parameters.trim().replaceAll('$', '\\$')}\s*[),;}\]\n]`);
  return handedOn.test(text.slice(text.indexOf(head) + head.length));
}

/** A setup may add to the options, and to their lists. */
function copyOf(build: object, key: string): object {
  const copy = (value: unknown): unknown => {
    if (Array.isArray(value)) return [...value];
    if (value?.constructor !== Object) return value;
    return Object.fromEntries(Object.entries(value as object).map(([name, each]) => [name, copy(each)]));
  };
  return key in build ? { [key]: copy(Reflect.get(build, key)) } : {};
}
