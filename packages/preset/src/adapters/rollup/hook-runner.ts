import path from 'node:path';
import type { Context } from './context';
import { passes, type Module } from './filter';
import type { PluginHook } from './hooks';

type HookResult = string | { code?: unknown; moduleType?: string; moduleSideEffects?: unknown } | null | undefined;

/** Passes one module through other plugins' hooks, with a context that keeps them from adding to the build. */
export class HookRunner implements Module {
  moduleType: string;
  isLoaded = false;
  hasEmitted = false;
  mayDrop = false;
  private readonly context: Context;

  constructor(
    context: Context,
    readonly id: string,
    public code: string,
  ) {
    this.moduleType = /^\.[cm]?([jt]sx?)$/.exec(path.extname(id))?.[1] ?? 'js';
    const silent = (): void => {};
    const overrides: Record<PropertyKey, unknown> = {
      isDryRun: true,
      warn: silent,
      info: silent,
      debug: silent,
      setAssetSource: silent,
      cache: new Map(),
      emitFile: () => ((this.hasEmitted = true), 'dry-run'),
      load: () => Promise.reject(new Error('No module can be loaded in a dry run.')),
      getModuleInfo: (asked: string) => context.getModuleInfo(asked) ?? (asked === id ? { id, meta: {} } : null),
    };
    this.context = new Proxy(context, {
      get(real, key) {
        const value: unknown = Object.hasOwn(overrides, key) ? overrides[key] : Reflect.get(real, key);
        return typeof value === 'function' ? value.bind(real) : value;
      },
    });
  }

  async load({ handler, filter }: PluginHook): Promise<void> {
    if (!passes(filter, { id: this.id })) return;
    this.isLoaded = this.accept((await handler.call(this.context, this.id, this.options())) as HookResult);
  }

  async transform({ handler, filter }: PluginHook): Promise<void> {
    if (passes(filter, this))
      this.accept((await handler.call(this.context, this.code, this.id, this.options())) as HookResult);
  }

  private options(): object {
    const { environment, ssr } = this.context;
    const isServer = environment ? environment.config.consumer === 'server' : !!ssr;
    return { ssr: isServer, moduleType: this.moduleType, rawId: this.id, attributes: {} };
  }

  /** Returns whether the hook gave any code. */
  private accept(result: HookResult): boolean {
    const { code, moduleType, moduleSideEffects } = (typeof result === 'string' ? { code: result } : result) ?? {};
    this.moduleType = moduleType ?? this.moduleType;
    this.mayDrop ||= moduleSideEffects === false;
    // Under Rolldown the code may be a MagicString.
    if (code !== undefined && code !== null) this.code = (code as { toString(): string }).toString();
    return code !== undefined && code !== null;
  }
}
