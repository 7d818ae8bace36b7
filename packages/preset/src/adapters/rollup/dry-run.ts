// Finds out what the other plugins will make of a module, by calling their hooks and discarding the result.
// `this.load` would put the module in the graph, wait for ever on a cycle, and give no code in Vite's dev server.
import { loadBabel } from '../../load-babel';
import { changesMeaning, type Edit } from '../edits/edit';
import type { Context, OtherPlugin } from './context';
import { passes } from './filter';
import { HookRunner } from './hook-runner';
import { hooksOf, type PluginHook } from './hooks';

/** Vite's own compilers. They are only run to give a later plugin the JavaScript that it expects. */
const OWN_COMPILER = /^vite:(esbuild|oxc)$/;
/** Known compilers. They add code, say for JSX or hot reloading, but do not change what the module means. */
const COMPILER =
  /^(vite:(p?react|vue)\b|vite-plugin-svelte|(@rolldown\/plugin-|unplugin-)?(babel|babel-plugin|esbuild|oxc|swc|sucrase|typescript|rpt2|solid|solid-js|prefresh)$)/;
/** Our own plugins, and those that leave ES modules alone or only serve a test run. */
const HARMLESS = /^(inline(:|-sources$|$)|commonjs|vitest\b|builtin:vite-)/;

export interface Verdict {
  /** The plugin that changes the source, or that fails in a dry run. */
  changedBy?: string;
  /** A plugin says that the module has no side effects. */
  mayDrop?: boolean;
}

export class DryRun {
  private readonly loads: PluginHook[];
  private readonly transforms: PluginHook[];

  /** `isBuiltIn` selects the bundler's built-in plugins, which treat a pasted body just as they treat its source. */
  constructor(
    plugins: OtherPlugin[],
    private readonly root: string,
    private readonly isBuiltIn: (name: string) => boolean = () => false,
  ) {
    this.loads = hooksOf(plugins, 'load').filter(({ name }) => this.isThirdParty(name));
    this.transforms = hooksOf(plugins, 'transform');
  }

  async ofSource(context: Context, id: string, text: string): Promise<Verdict> {
    const verdict: Verdict = {};
    const runner = new HookRunner(context, id, text);
    const check = async ({ name }: PluginHook, call: () => Promise<unknown>): Promise<void> => {
      const before = runner.code;
      const isCompiler = COMPILER.test(name);
      // A known compiler that fails in a dry run is taken to change nothing.
      const fails = await call().then(
        () => false,
        () => !isCompiler,
      );
      if (fails || runner.hasEmitted || (await this.changesMeaning({ before, after: runner.code }, id, isCompiler)))
        verdict.changedBy ??= name;
    };
    for (const hook of this.loads) if (!runner.isLoaded) await check(hook, () => runner.load(hook));
    for (const hook of this.upToLast(this.transforms, id, (name) => this.isThirdParty(name))) {
      if (verdict.changedBy) break;
      if (this.isThirdParty(hook.name)) await check(hook, () => runner.transform(hook));
      else await runner.transform(hook).catch(() => {});
    }
    return { ...verdict, mayDrop: runner.mayDrop };
  }

  /** The edits that the plugins after `current` will make to `text`. Nothing is run if only compilers follow. */
  async editsAfter(context: Context, id: string, text: string, current: string): Promise<Edit[]> {
    const mayEdit = (name: string): boolean => this.isThirdParty(name) && !COMPILER.test(name);
    const later = this.transforms.slice(this.transforms.findIndex(({ name }) => name === current) + 1);
    const runner = new HookRunner(context, id, text);
    const edits: Edit[] = [];
    for (const hook of this.upToLast(later, id, mayEdit)) {
      const before = runner.code;
      // Ignore a failure. The bundler reports it when it runs that plugin itself.
      await runner.transform(hook).catch(() => {});
      const edit = { before, after: runner.code };
      if (mayEdit(hook.name) && (await this.changesMeaning(edit, id, false))) edits.push(edit);
    }
    return edits;
  }

  private isThirdParty(name: string): boolean {
    return !HARMLESS.test(name) && !this.isBuiltIn(name);
  }

  /** The hooks that have to run on `id` in order to reach the last one that `isWanted`. */
  private upToLast(hooks: PluginHook[], id: string, isWanted: (name: string) => boolean): PluginHook[] {
    const applicable = hooks.filter(
      ({ name, filter }) => (this.isThirdParty(name) || OWN_COMPILER.test(name)) && passes(filter, { id }),
    );
    return applicable.slice(0, applicable.findLastIndex(({ name }) => isWanted(name)) + 1);
  }

  private async changesMeaning(edit: Edit, id: string, isCompiler: boolean): Promise<boolean> {
    return edit.before !== edit.after && changesMeaning(edit, id, isCompiler, await loadBabel(this.root));
  }
}
