// What an import means to Rspack, which has a resolver to ask but no factory.
import path from 'node:path';
import { EXTERNAL } from '../../host';
import type { Context, Locate } from '../context';
import { importRuleFor } from '../loaders';
import { effectsOn } from './match';
import { FOR_IMPORT, isSwapped } from './swaps';

export function rspackLocator(context: Context): Locate {
  return async (specifier, issuer) => {
    const rule = importRuleFor(specifier, issuer.loaders);
    // With the rule in the id, so that an import is not moved to a file where it means something else.
    if (rule) return { id: EXTERNAL + JSON.stringify(rule), loaders: [] };

    const resolve = context.getResolve({ ...issuer.resolveOptions, ...FOR_IMPORT });
    const file = await resolve(path.dirname(issuer.id), specifier).catch(() => undefined);
    if (file === false || (await isSwapped(context, specifier, issuer, file).catch(() => true)))
      return { id: EXTERNAL + specifier, loaders: [] };
    if (!file) return undefined;

    const issuerLayer = issuer.layer ?? '';
    const effects = effectsOn(file.split('?')[0], { issuer: issuer.id, issuerLayer }, context._compiler!);
    const { type = 'javascript/auto', loaders } = effects;
    const request = [...loaders.map(({ loader }) => loader), file].join('!');
    return {
      id: type.startsWith('javascript/') ? file : `${EXTERNAL}${type}|${request}`,
      loaders,
      layer: effects.layer ?? issuer.layer,
      resolveOptions: effects.resolve,
      mayBeDropped: effects.sideEffects === false,
    };
  };
}

/** For the module that is being built, whose issuer Rspack does not tell. False if they rest on that. */
export function resolveOptionsOf({ resourcePath, _module, _compiler }: Context): object | undefined | false {
  const inherits = effectsOn(resourcePath, {}, _compiler!).layer === undefined;
  const effects = effectsOn(resourcePath, inherits ? { issuerLayer: _module?.layer ?? '' } : {}, _compiler!);
  return !effects.isUnsure && effects.resolve;
}

/** Undefined if Rspack has no virtual modules. They are kept in Rust, and only a module that is built shows their text. */
export async function readVirtual(context: Context, file: string): Promise<string | undefined> {
  const compiler = context._compiler as { __internal__get_virtual_file_store?(): unknown } | undefined;
  if (!compiler?.__internal__get_virtual_file_store?.()) return undefined;
  return (await context.importModule(`${file}.webpack[asset/source]!=!!!${file}`)) as string;
}
