import { promisify } from 'node:util';
import { currentVersion, realPath } from '@inline/core/sources';
import type { Context, Module } from './context';
import { findEditor } from './edits';
import { definedBy, isEditor } from './loaders';
import { readVirtual } from './rspack/locate';

/** Whether the build makes something else of a source than `importer` would make of a copy of its text on disk. */
export async function isEdited(context: Context, source: Module, importer: Module): Promise<boolean> {
  const text = currentVersion(realPath(source.id))?.text;
  if (text === undefined) return true;
  const [theirs, ours] = [definedBy(source.loaders), definedBy(importer.loaders)];
  const isDefinedApart = Object.keys({ ...theirs, ...ours }).some(
    (name) => theirs[name] !== ours[name] && text.includes(name.split('.').at(-1)!),
  );
  const edited =
    isDefinedApart ||
    !(await isOnDisk(context, source.id, text).catch(() => false)) ||
    !!(await findEditor(context, source.loaders.filter(isEditor), source.id, text));
  // The host may only be behind the disk.
  if (edited) context.addDependency(source.id);
  return edited;
}

/** A plugin for virtual modules may hide a file that exists. */
async function isOnDisk(context: Context, file: string, text: string): Promise<boolean> {
  const { fs, _compiler: compiler } = context;
  if (!fs || !compiler) return true;
  const read = (await readVirtual(context, file)) ?? (await promisify(fs.readFile.bind(fs))(file));
  const withoutMark = (each: string): string => each.replace(/^\uFEFF/, '');
  return withoutMark(String(read)) === withoutMark(text);
}
