import { promisify } from 'node:util';
import { currentVersion, realPath } from '@inline/core/sources';
import type { Context, Module } from './context';
import { findEdits } from './edits';
import { definedBy, isEditor } from './loaders';
import { readVirtual } from './rspack/locate';

/** What has the build make something else of a source than `importer` would of a copy of its text. Empty for a plugin. */
export async function findSourceEditor(
  context: Context,
  source: Module,
  importer: Module,
): Promise<string | undefined> {
  if (source === importer) return undefined;
  const text = currentVersion(realPath(source.id))?.text;
  if (text === undefined) return '';
  const [theirs, ours] = [definedBy(source.loaders), definedBy(importer.loaders)];
  const isDefinedApart = Object.keys({ ...theirs, ...ours }).some(
    (name) => theirs[name] !== ours[name] && text.includes(name.split('.').at(-1)!),
  );
  const editor =
    isDefinedApart || !(await isOnDisk(context, source.id, text).catch(() => false))
      ? ''
      : (await findEdits(context, source.loaders.filter(isEditor), source.id, text)).at(0)?.loader;
  // The host may only be behind the disk.
  if (editor !== undefined) context.addDependency(source.id);
  return editor;
}

/** A plugin for virtual modules may hide a file that exists. */
async function isOnDisk(context: Context, file: string, text: string): Promise<boolean> {
  const { fs, _compiler: compiler } = context;
  if (!fs || !compiler) return true;
  const read = (await readVirtual(context, file)) ?? (await promisify(fs.readFile.bind(fs))(file));
  const withoutMark = (each: string): string => each.replace(/^\uFEFF/, '');
  return withoutMark(String(read)) === withoutMark(text);
}
