import type * as Babel from '@babel/core';

/** A plugin as Babel has loaded it. */
export interface LoadedPlugin extends Omit<Babel.PluginObj, 'pre'> {
  key: string;
  pre?: object;
  options?: Record<string, unknown>;
}

/** Identifies our plugins. It is set on the `pre` hook, since Babel keeps hooks and drops other properties. */
export const OUR_HOOK = Symbol.for('babel-preset-inline.plugin');

export function isOurs({ pre }: LoadedPlugin): boolean {
  return !!pre && OUR_HOOK in pre;
}

/** The plugins of each Babel pass. There is one pass, unless the config has `passPerPreset`. */
export function passesOf({ plugins, presets }: Babel.TransformOptions): LoadedPlugin[][] {
  return [{ plugins }, ...((presets ?? []) as Babel.TransformOptions[])].map(
    (pass) => (pass.plugins ?? []) as LoadedPlugin[],
  );
}

export function visitedTypes({ visitor }: LoadedPlugin): string[] {
  return Object.keys(visitor).filter((type) => !type.startsWith('_'));
}

const keyed =
  (pattern: RegExp) =>
  ({ key }: LoadedPlugin): boolean =>
    pattern.test(key);

export const isReactCompiler = keyed(/^react-forget$/);
export const isWorklets = keyed(/^(worklets|reanimated)$|react-native-(worklets|reanimated)[\\/]plugin/);
export const reparsesForWorklets = keyed(/^worklets-oxc-plugin$/);
export const isSolid = keyed(/^JSX DOM Expressions$/);
export const isVueJsx = keyed(/^babel-plugin-jsx$/);
export const isReactJsx = keyed(/^transform-react-jsx(\/development)?$/);
export const isCoverage = keyed(/istanbul/);
export const lowersUsing = keyed(/^(transform|proposal)-explicit-resource-management$/);
export const lowersModules = keyed(/^transform-modules-/);
export const lowersClasses = keyed(/^transform-classes$/);
export const lowersFields = keyed(/^(transform|proposal)-class-properties$/);
export const lowersPrivateMethods = keyed(/^(transform|proposal)-private-methods$/);
export const addsUseStrict = keyed(/^transform-strict-mode$/);
export const stripsTypeScript = keyed(/^transform-typescript$/);
export const stripsFlow = keyed(/^transform-flow-strip-types$/);
export const writesTypeMetadata = keyed(/typescript-metadata/);

const REFRESH_TYPES =
  'ArrowFunctionExpression,ExportDefaultDeclaration,FunctionDeclaration,FunctionExpression,Program,VariableDeclaration';

/** Recognises the Fast Refresh plugin by the node types that it visits, since it has no name or path. */
export function isFastRefresh(plugin: LoadedPlugin): boolean {
  return 'ExportDefaultDeclaration' in plugin.visitor && visitedTypes(plugin).sort().join() === REFRESH_TYPES;
}
