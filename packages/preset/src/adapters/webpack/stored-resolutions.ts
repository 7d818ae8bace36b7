// webpack keeps its disk cache when an external or a replacement changes, since it resolves each import again anyway.
// That misses an import which we have inlined away. So a module stores its resolutions, and they are checked on reuse.
import { realPath } from '@inline/core/sources';
import type { Compilation, HostModule, Module } from './context';
import { webpackLocator } from './factory';
import { OUR_LOADER } from './loaders';

/** One resolved import. A module stores them in order, so each `from` is the module itself or an earlier result. */
export type StoredResolution = [specifier: string, from: string, identity: string, mayBeDropped: boolean];

const KEY = 'inlineResolutions';

/** A key for a module. One file becomes several modules if its issuers give it different layers or loaders. */
export function identityOf(module: Module | undefined): string {
  const others = module?.loaders.filter(({ loader }) => loader !== OUR_LOADER) ?? [];
  const loaders = others.map(({ loader, options, ident }) => [loader, typeof options === 'string' ? options : ident]);
  return JSON.stringify([module?.id, module?.layer ?? null, loaders]);
}

export function storeResolutions({ buildInfo }: HostModule, resolutions: StoredResolution[]): void {
  if (buildInfo && resolutions.length > 0) buildInfo[KEY] = resolutions;
}

export async function haveResolutionsChanged(module: HostModule, compilation: Compilation): Promise<boolean> {
  const resolutions = module.buildInfo?.[KEY] as StoredResolution[] | undefined;
  if (!resolutions) return false;
  const locate = webpackLocator(compilation);
  const { resource = '', layer, resolveOptions } = module;
  const own: Module = { id: resource.split('?')[0], loaders: [], layer, resolveOptions };
  const known = new Map([[realPath(own.id), own]]);
  for (const [specifier, from, identity, mayBeDropped] of resolutions) {
    const found = await locate(specifier, known.get(from) ?? { ...own, id: from });
    if (identityOf(found) !== identity || !!found?.mayBeDropped !== mayBeDropped) return true;
    if (found && !found.id.includes('?') && !known.has(realPath(found.id))) known.set(realPath(found.id), found);
  }
  return false;
}
