// Resolves an import under Rspack, which lets a loader use its resolver but not its module factory.
import path from 'node:path';
import { EXTERNAL } from '../../host';
import type { Context, Locate } from '../context';
import { importRuleFor } from '../loaders';
import { applyRules } from './match-rules';
import { FOR_IMPORT, isReplaced } from './replacements';

export function rspackLocator(context: Context): Locate {
  return async (specifier, issuer) => {
    const rule = importRuleFor(specifier, issuer.loaders);
    // The id includes the rule, so that an import is not moved to a file where another rule applies to it.
    if (rule) return { id: EXTERNAL + JSON.stringify(rule), loaders: [] };

    const resolve = context.getResolve({ ...issuer.resolveOptions, ...FOR_IMPORT });
    const file = await resolve(path.dirname(issuer.id), specifier).catch(() => undefined);
    if (file === false || (await isReplaced(context, specifier, issuer, file).catch(() => true)))
      return { id: EXTERNAL + specifier, loaders: [] };
    if (!file) return undefined;

    const issuerLayer = issuer.layer ?? '';
    const settings = applyRules(file.split('?')[0], { issuer: issuer.id, issuerLayer }, context._compiler!);
    const { type = 'javascript/auto', loaders } = settings;
    const request = [...loaders.map(({ loader }) => loader), file].join('!');
    return {
      id: type.startsWith('javascript/') ? file : `${EXTERNAL}${type}|${request}`,
      loaders,
      layer: settings.layer ?? issuer.layer,
      resolveOptions: settings.resolve,
      mayBeDropped: settings.sideEffects === false,
    };
  };
}

/**
 * The `resolve` options of the module that is being built.
 * False if they depend on its issuer, which Rspack does not tell.
 */
export function resolveOptionsOf({ resourcePath, _module, _compiler }: Context): object | undefined | false {
  const inherits = applyRules(resourcePath, {}, _compiler!).layer === undefined;
  const settings = applyRules(resourcePath, inherits ? { issuerLayer: _module?.layer ?? '' } : {}, _compiler!);
  return !settings.isUnsure && settings.resolve;
}

/**
 * The text that Rspack has for a file, or undefined if there are no virtual modules.
 * Those are kept in Rust, so the only way to read one is to build it as an asset.
 */
export async function readVirtual(context: Context, file: string): Promise<string | undefined> {
  const compiler = context._compiler as { __internal__get_virtual_file_store?(): unknown } | undefined;
  if (!compiler?.__internal__get_virtual_file_store?.()) return undefined;
  return (await context.importModule(`${file}.webpack[asset/source]!=!!!${file}`)) as string;
}
