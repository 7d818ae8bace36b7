// webpack's cache on disk outlives a change of an external or a replacement, since it asks about each import afresh.
// So a module that has lost an import to us keeps the answers that it was built on, and they are asked for again.
import { realPath } from '@inline/core/sources';
import type { Compilation, HostModule, Module } from './context';
import { webpackLocator } from './factory';
import { OUR_LOADER } from './loaders';

/** In the order that they came, so each `from` is the module itself or an earlier answer. */
export type Answer = [specifier: string, from: string, identity: string, mayBeDropped: boolean];

const KEY = 'inlineAnswers';

/** One file makes several modules, if its issuers give it different layers or loaders. */
export function identityOf(module: Module | undefined): string {
  const others = module?.loaders.filter(({ loader }) => loader !== OUR_LOADER) ?? [];
  const loaders = others.map(({ loader, options, ident }) => [loader, typeof options === 'string' ? options : ident]);
  return JSON.stringify([module?.id, module?.layer ?? null, loaders]);
}

export function keepAnswers({ buildInfo }: HostModule, answers: Answer[]): void {
  if (buildInfo && answers.length > 0) buildInfo[KEY] = answers;
}

export async function hasOtherAnswers(module: HostModule, compilation: Compilation): Promise<boolean> {
  const answers = module.buildInfo?.[KEY] as Answer[] | undefined;
  if (!answers) return false;
  const locate = webpackLocator(compilation);
  const { resource = '', layer, resolveOptions } = module;
  const own: Module = { id: resource.split('?')[0], loaders: [], layer, resolveOptions };
  const known = new Map([[realPath(own.id), own]]);
  for (const [specifier, from, identity, mayBeDropped] of answers) {
    const found = await locate(specifier, known.get(from) ?? { ...own, id: from });
    if (identityOf(found) !== identity || !!found?.mayBeDropped !== mayBeDropped) return true;
    if (found && !found.id.includes('?') && !known.has(realPath(found.id))) known.set(realPath(found.id), found);
  }
  return false;
}
