import { isBuiltin } from 'node:module';
import path from 'node:path';
import type { Request } from '../modules/follow-export';
import type { ModuleGraph } from '../modules/graph';
import { isRelative } from '../modules/resolve';

/**
 * How `importer` can ask for the module that another file asks for, in that file's own style.
 *
 *     './clock.js' in lib/timer.js    →    './lib/clock.js' in main.js
 */
export function specifierFor(importer: string, { from, specifier }: Request, graph: ModuleGraph): string | undefined {
  if (isBuiltin(specifier)) return specifier;
  // babel-plugin-macros may have passed already, and a macro cannot run.
  if (/[./]macro(\.c?js)?$/.test(specifier)) return undefined;
  const { file } = graph.resolve(specifier, from);
  // A path into another package goes behind its `exports`, and breaks once either is moved.
  const isLocal = graph.packageOf(importer) === graph.packageOf(from);
  if (!isLocal && (isRelative(specifier) || !file)) return undefined;
  if (!file && hasInnerPath(specifier) && path.dirname(importer) !== path.dirname(from)) return undefined;
  const moved = isRelative(specifier) ? relativeTo(importer, from, specifier) : specifier;
  return graph.resolve(moved, importer).file === file ? moved : undefined;
}

/** `raw-loader!./card.html`, which only the bundler can read. */
export function hasInnerPath(specifier: string): boolean {
  return /[!:]\.\.?\//.test(specifier);
}

function relativeTo(importer: string, from: string, specifier: string): string {
  if (path.dirname(importer) === path.dirname(from)) return specifier;
  const target = path.relative(path.dirname(importer), path.resolve(path.dirname(from), specifier));
  const moved = target.replaceAll(path.sep, '/') + (specifier.endsWith('/') && target ? '/' : '');
  return isRelative(moved) ? moved : `./${moved}`;
}
