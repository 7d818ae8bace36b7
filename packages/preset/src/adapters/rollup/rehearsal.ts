// Finds out what the other plugins will make of a module, by calling their hooks and throwing the result away.
// `this.load` would put the module in the graph, wait for ever on a cycle, and give no code in Vite's dev server.
import { loadBabel } from '../../load-babel';
import { matters, type Edit } from '../edits/edit';
import type { Context, OtherPlugin } from './context';
import { passes } from './filter';
import { Run } from './run';
import { stepsOf, type Step } from './steps';

/** Vite's own compilers. They are only run to give a later plugin the JavaScript that it expects. */
const OWN_COMPILER = /^vite:(esbuild|oxc)$/;
/** These add code, such as that for JSX or hot reloading, which leaves the module's meaning as it is. */
const COMPILER =
  /^(vite:(p?react|vue)\b|vite-plugin-svelte|(@rolldown\/plugin-|unplugin-)?(babel|babel-plugin|esbuild|oxc|swc|sucrase|typescript|rpt2|solid|solid-js|prefresh)$)/;
/** Ours, and those that leave ES modules alone or only serve a test run. */
const BYSTANDER = /^(inline(:|-sources$|$)|commonjs|vitest\b|builtin:vite-)/;

export interface Verdict {
  /** The plugin that changes the source, or cannot be asked. */
  editor?: string;
  /** A plugin says that the module has no effects. */
  mayDrop?: boolean;
}

export class Rehearsal {
  private readonly loads: Step[];
  private readonly transforms: Step[];

  /** `isHostsOwn` tells the steps that treat a pasted body just as they treat its source. */
  constructor(
    plugins: OtherPlugin[],
    private readonly root: string,
    private readonly isHostsOwn: (name: string) => boolean = () => false,
  ) {
    this.loads = stepsOf(plugins, 'load').filter(({ name }) => this.isOther(name));
    this.transforms = stepsOf(plugins, 'transform');
  }

  async ofSource(context: Context, id: string, text: string): Promise<Verdict> {
    const verdict: Verdict = {};
    const run = new Run(context, id, text);
    const judge = async ({ name }: Step, call: () => Promise<unknown>): Promise<void> => {
      const before = run.code;
      const isCompiler = COMPILER.test(name);
      // A compiler that cannot run here has nothing to tell.
      const fails = await call().then(
        () => false,
        () => !isCompiler,
      );
      if (fails || run.emits || (await this.matters({ before, after: run.code }, id, isCompiler)))
        verdict.editor ??= name;
    };
    for (const step of this.loads) if (!run.isLoaded) await judge(step, () => run.load(step));
    for (const step of this.upToLast(this.transforms, id, (name) => this.isOther(name))) {
      if (verdict.editor) break;
      if (this.isOther(step.name)) await judge(step, () => run.transform(step));
      else await run.transform(step).catch(() => {});
    }
    return { ...verdict, mayDrop: run.mayDrop };
  }

  /** What is still to be changed in a text that the plugin `current` hands on. Nothing runs if only compilers follow. */
  async ahead(context: Context, id: string, text: string, current: string): Promise<Edit[]> {
    const mayEdit = (name: string): boolean => this.isOther(name) && !COMPILER.test(name);
    const later = this.transforms.slice(this.transforms.findIndex(({ name }) => name === current) + 1);
    const run = new Run(context, id, text);
    const edits: Edit[] = [];
    for (const step of this.upToLast(later, id, mayEdit)) {
      const before = run.code;
      // The bundler reports a failure when it comes to that plugin.
      await run.transform(step).catch(() => {});
      const edit = { before, after: run.code };
      if (mayEdit(step.name) && (await this.matters(edit, id, false))) edits.push(edit);
    }
    return edits;
  }

  private isOther(name: string): boolean {
    return !BYSTANDER.test(name) && !this.isHostsOwn(name);
  }

  private upToLast(steps: Step[], id: string, isWanted: (name: string) => boolean): Step[] {
    const taking = steps.filter(
      ({ name, filter }) => (this.isOther(name) || OWN_COMPILER.test(name)) && passes(filter, { id }),
    );
    return taking.slice(0, taking.findLastIndex(({ name }) => isWanted(name)) + 1);
  }

  private async matters(edit: Edit, id: string, isCompiler: boolean): Promise<boolean> {
    return edit.before !== edit.after && matters(edit, id, isCompiler, await loadBabel(this.root));
  }
}
