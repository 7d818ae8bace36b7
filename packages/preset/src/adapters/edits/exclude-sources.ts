import { Messages } from '@inline/core';
import { cached, currentVersion } from '@inline/core/sources';
import type { Adapter } from '../adapter';
import type { Host } from '../host';
import { andThen } from '../maybe-promise';

interface Exclusions {
  host: Host;
  /** The texts of the sources that are not excluded. Both lists fill up as `host` is asked. */
  sourceTexts: string[];
  warnings: string[];
}

/** The versions of the files that each adapter has warned about. */
const warned = new WeakMap<Adapter, WeakSet<object>>();

/**
 * Wraps `host.changedBy` so that a source also counts as changed, and is not inlined from, if it calls a name that
 * the bundler's `define` replaces. Warns once for each version of an excluded source that contains `@inline`.
 */
export function excludingChangedSources(adapter: Adapter, host: Host): Exclusions {
  const [sourceTexts, warnings]: string[][] = [[], []];
  const versions = cached(warned, adapter, () => new WeakSet());
  const { functions } = adapter.options;

  const changedBy: Host['changedBy'] = (file) =>
    andThen(host.changedBy?.(file), (plugin) => {
      const text = adapter.textOf(file) ?? '';
      const editor = plugin ?? (host.defines?.areCalledIn(text) ? 'define' : undefined);
      if (editor === undefined) return void sourceTexts.push(text);
      const version =
        functions && functions.onSkip !== 'ignore' && /@(inline|__INLINE__)/.test(text) && currentVersion(file);
      if (version && !versions.has(version)) {
        versions.add(version);
        warnings.push(new Messages().write('EDITED_SOURCE', file, editor || 'a plugin'));
      }
      return editor;
    });
  return { host: host.changedBy ? { ...host, changedBy } : host, sourceTexts, warnings };
}
