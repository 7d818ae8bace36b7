import path from 'node:path';
import type { Context } from './context';
import { passes, type Module } from './filter';
import type { Step } from './steps';

type Answer = string | { code?: unknown; moduleType?: string; moduleSideEffects?: unknown } | null | undefined;

/** One module on its way through the hooks, with a context through which they cannot add to the build. */
export class Run implements Module {
  moduleType: string;
  isLoaded = false;
  emits = false;
  mayDrop = false;
  private readonly context: Context;

  constructor(
    context: Context,
    readonly id: string,
    public code: string,
  ) {
    this.moduleType = /^\.[cm]?([jt]sx?)$/.exec(path.extname(id))?.[1] ?? 'js';
    const silent = (): void => {};
    const own: Record<PropertyKey, unknown> = {
      isRehearsal: true,
      warn: silent,
      info: silent,
      debug: silent,
      setAssetSource: silent,
      cache: new Map(),
      emitFile: () => ((this.emits = true), 'rehearsal'),
      load: () => Promise.reject(new Error('No module can be loaded in a rehearsal.')),
      getModuleInfo: (asked: string) => context.getModuleInfo(asked) ?? (asked === id ? { id, meta: {} } : null),
    };
    this.context = new Proxy(context, {
      get(real, key) {
        const value: unknown = Object.hasOwn(own, key) ? own[key] : Reflect.get(real, key);
        return typeof value === 'function' ? value.bind(real) : value;
      },
    });
  }

  async load({ handler, filter }: Step): Promise<void> {
    if (!passes(filter, { id: this.id })) return;
    this.isLoaded = this.take((await handler.call(this.context, this.id, this.options())) as Answer);
  }

  async transform({ handler, filter }: Step): Promise<void> {
    if (passes(filter, this))
      this.take((await handler.call(this.context, this.code, this.id, this.options())) as Answer);
  }

  private options(): object {
    const { environment, ssr } = this.context;
    const isServer = environment ? environment.config.consumer === 'server' : !!ssr;
    return { ssr: isServer, moduleType: this.moduleType, rawId: this.id, attributes: {} };
  }

  private take(answer: Answer): boolean {
    const { code, moduleType, moduleSideEffects } = (typeof answer === 'string' ? { code: answer } : answer) ?? {};
    this.moduleType = moduleType ?? this.moduleType;
    this.mayDrop ||= moduleSideEffects === false;
    // Rolldown also takes a magic string.
    if (code !== undefined && code !== null) this.code = (code as { toString(): string }).toString();
    return code !== undefined && code !== null;
  }
}
