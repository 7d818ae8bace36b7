import { promisify } from 'node:util';
import { currentVersion, realPath } from '@inline/core/sources';
import type { Context, Module } from './context';
import { findEdits } from './dry-run';
import { definedBy, isEditor } from './loaders';
import { readVirtual } from './rspack/locate';

/**
 * Whether the build treats a source differently than it would treat a copy of its text in `importer`. Gives the loader
 * that is the cause, an empty string if the cause has no name, or undefined if there is no difference.
 */
export async function findCauseOfChange(
  context: Context,
  source: Module,
  importer: Module,
): Promise<string | undefined> {
  if (source === importer) return undefined;
  const text = currentVersion(realPath(source.id))?.text;
  if (text === undefined) return '';
  const [theirs, ours] = [definedBy(source.loaders), definedBy(importer.loaders)];
  const definesDiffer = Object.keys({ ...theirs, ...ours }).some(
    (name) => theirs[name] !== ours[name] && text.includes(name.split('.').at(-1)!),
  );
  const editor =
    definesDiffer || !(await isOnDisk(context, source.id, text).catch(() => false))
      ? ''
      : (await findEdits(context, source.loaders.filter(isEditor), source.id, text)).at(0)?.loader;
  // The host's text may differ only because its cache is out of date, so build again when the file changes.
  if (editor !== undefined) context.addDependency(source.id);
  return editor;
}

/** Whether the host reads the same text as is on disk. A virtual module may hide a real file. */
async function isOnDisk(context: Context, file: string, text: string): Promise<boolean> {
  const { fs, _compiler: compiler } = context;
  if (!fs || !compiler) return true;
  const read = (await readVirtual(context, file)) ?? (await promisify(fs.readFile.bind(fs))(file));
  const withoutBom = (each: string): string => each.replace(/^\uFEFF/, '');
  return withoutBom(String(read)) === withoutBom(text);
}
