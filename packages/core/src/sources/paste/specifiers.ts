import { isBuiltin } from 'node:module';
import path from 'node:path';
import type { ModuleRequest } from '../modules/follow-export';
import type { ModuleGraph } from '../modules/graph';
import { isRelative, relativeSpecifier } from '../modules/resolve';

/**
 * The specifier by which `importer` gets the same module as another file's request, written in the same style.
 *
 *     './clock.js' in lib/timer.js    →    './lib/clock.js' in main.js
 */
export function specifierFor(
  importer: string,
  { from, specifier }: ModuleRequest,
  graph: ModuleGraph,
): string | undefined {
  if (isBuiltin(specifier)) return specifier;
  // Never import a macro: babel-plugin-macros may have run on the importer already, and an unexpanded macro throws.
  if (/[./]macro(\.c?js)?$/.test(specifier)) return undefined;
  const { file } = graph.resolve(specifier, from);
  // A relative path into another package would bypass its `exports`, and break once either package is moved.
  const isLocal = graph.packageOf(importer) === graph.packageOf(from);
  if (!isLocal && (isRelative(specifier) || !file)) return undefined;
  if (!file && hasInnerPath(specifier) && path.dirname(importer) !== path.dirname(from)) return undefined;
  const moved = isRelative(specifier) ? rebase(specifier, from, importer) : specifier;
  return graph.resolve(moved, importer).file === file ? moved : undefined;
}

/** Whether a specifier contains a relative path, as in `raw-loader!./card.html`. Only the bundler can resolve it. */
export function hasInnerPath(specifier: string): boolean {
  return /[!:]\.\.?\//.test(specifier);
}

function rebase(specifier: string, from: string, importer: string): string {
  if (path.dirname(importer) === path.dirname(from)) return specifier;
  const moved = relativeSpecifier(importer, path.resolve(path.dirname(from), specifier));
  return specifier.endsWith('/') && !moved.endsWith('/') ? `${moved}/` : moved;
}
