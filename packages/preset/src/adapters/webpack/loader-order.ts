// Our loader may be in a module's chain more than once.
import type { Context, Loader } from './context';
import { chainOf, isCompiler, isEditor, OUR_LOADER } from './loaders';
import type { LoaderOptions } from './rules';
import { rulesFor } from './turbopack';

/**
 * Whether this run of our loader does the work. That is the last run before the compiler, when other loaders have
 * edited the text but the marks are still there.
 */
export function isOurTurn(context: Context): boolean {
  const chain = chainOf(context);
  const turns = chain.flatMap(({ loader }, index) => (loader === OUR_LOADER ? index : []));
  const compiler = chain.findLastIndex(isCompiler);
  return turns.length < 2 || context.loaderIndex === (turns.find((index) => index > compiler) ?? turns.at(-1));
}

/** The loaders that may still edit the text. */
export function laterEditors(context: Context, { turbopack }: LoaderOptions): Loader[] {
  const later = turbopack
    ? rulesFor(context.resourcePath, turbopack.after).flatMap(({ loaders }) => loaders)
    : chainOf(context).slice(0, context.loaderIndex);
  return later.filter(isEditor);
}
