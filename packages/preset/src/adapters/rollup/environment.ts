import { cached, realPath } from '@inline/core/sources';
import type { Adapter } from '../adapter';
import { EXTERNAL } from '../host';
import type { Context } from './context';
import type { DryRun } from './dry-run';
import { dropsUnused, type Treeshake } from './tree-shaking';

/** Caches the bundler's answers for its client, its server or another environment. Discard it when a file changes. */
export class Environment {
  private readonly resolutions = new Map<string, Promise<string | undefined>>();
  private readonly editors = new Map<string, Promise<string | undefined>>();
  /** The bundler's id for each real path, and the reverse. */
  private readonly ids = new Map<string, string>();
  private readonly files = new Map<string, string>();
  private readonly droppable = new Set<string>();

  constructor(
    private readonly adapter: Adapter,
    readonly dryRun: DryRun,
    private readonly treeshake: Treeshake | undefined,
  ) {}

  resolve(context: Context, specifier: string, from: string): Promise<string | undefined> {
    // Ignore a failure. The bundler reports it when it resolves that import itself.
    return cached(this.resolutions, `${specifier}\0${from}`, () =>
      this.ask(context, specifier, from).catch(() => undefined),
    );
  }

  /** The name of the plugin that changes or supplies a file's text, if one does. */
  changedBy(context: Context, file: string): Promise<string | undefined> {
    return cached(this.editors, file, async () => {
      const id = this.ids.get(file) ?? file;
      const { changedBy, mayDrop } = await this.dryRun.ofSource(context, id, this.adapter.textOf(file) ?? '');
      if (mayDrop) this.droppable.add(file);
      return changedBy;
    });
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
