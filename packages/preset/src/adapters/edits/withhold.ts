import { Messages } from '@inline/core';
import { currentVersion } from '@inline/core/sources';
import type { Adapter } from '../adapter';
import type { Host } from '../host';
import { after } from '../soon';

/** The versions of sources that an adapter has warned about. */
const mentioned = new WeakMap<Adapter, WeakSet<object>>();

/** For one file: a host that also keeps back the sources that its `define` edits, and says why a marked function stays. */
export function withholding(
  adapter: Adapter,
  host: Host,
): { narrowed: Host; sourceTexts: string[]; warnings: string[] } {
  const [sourceTexts, warnings]: string[][] = [[], []];
  if (!mentioned.has(adapter)) mentioned.set(adapter, new WeakSet());
  const { functions } = adapter.options;

  const editorOf: Host['editorOf'] = (file) =>
    after(host.editorOf?.(file), (plugin) => {
      const text = adapter.textOf(file) ?? '';
      const editor = plugin ?? (host.defines?.areCalledIn(text) ? 'define' : undefined);
      if (editor === undefined) return void sourceTexts.push(text);
      const version =
        functions && functions.onSkip !== 'ignore' && /@(inline|__INLINE__)/.test(text) && currentVersion(file);
      if (version && !mentioned.get(adapter)!.has(version)) {
        mentioned.get(adapter)!.add(version);
        warnings.push(new Messages(undefined, undefined).write('EDITED_SOURCE', file, editor || 'a plugin'));
      }
      return editor;
    });
  return { narrowed: host.editorOf ? { ...host, editorOf } : host, sourceTexts, warnings };
}
