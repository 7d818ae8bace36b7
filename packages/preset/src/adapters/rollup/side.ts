import { realPath } from '@inline/core/sources';
import type { Adapter } from '../adapter';
import { EXTERNAL } from '../host';
import type { Context } from './context';
import type { Rehearsal } from './rehearsal';
import { dropsUnused, type Treeshake } from './tree-shaking';

/** What the bundler says for its client or its server. Each question is asked once, so make a new one when a file changes. */
export class Side {
  private readonly answers = new Map<string, Promise<string | undefined>>();
  private readonly editors = new Map<string, Promise<string | undefined>>();
  private readonly ids = new Map<string, string>();
  private readonly files = new Map<string, string>();
  private readonly droppable = new Set<string>();

  constructor(
    private readonly adapter: Adapter,
    readonly rehearsal: Rehearsal,
    private readonly treeshake: Treeshake | undefined,
  ) {}

  resolve(context: Context, specifier: string, from: string): Promise<string | undefined> {
    const key = `${specifier}\0${from}`;
    // The bundler reports a failure when it comes to that import.
    if (!this.answers.has(key))
      this.answers.set(
        key,
        this.ask(context, specifier, from).catch(() => undefined),
      );
    return this.answers.get(key)!;
  }

  /** The name of the plugin that changes or supplies a file's text, if one does. */
  editorOf(context: Context, file: string): Promise<string | undefined> {
    if (!this.editors.has(file)) {
      const verdict = this.rehearsal.ofSource(context, this.ids.get(file) ?? file, this.adapter.textOf(file) ?? '');
      this.editors.set(
        file,
        verdict.then(({ editor, mayDrop }) => (mayDrop && this.droppable.add(file), editor)),
      );
    }
    return this.editors.get(file)!;
  }

  mayDropUnused(file: string): boolean {
    return this.droppable.has(this.files.get(file) ?? file);
  }

  private async ask(context: Context, specifier: string, from: string): Promise<string | undefined> {
    const found = await context.resolve(specifier, from);
    if (!found) return undefined;
    const { id, external, moduleSideEffects } = found;
    if (external) return EXTERNAL + id;
    if (!this.files.has(id) && !/[?\0]/.test(id)) this.files.set(id, realPath(id));
    const file = this.files.get(id) ?? id;
    this.ids.set(file, id);
    if (moduleSideEffects === false || ((moduleSideEffects ?? null) === null && dropsUnused(this.treeshake, id)))
      this.droppable.add(file);
    return id;
  }
}
