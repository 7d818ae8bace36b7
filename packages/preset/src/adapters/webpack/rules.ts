import path from 'node:path';
import { version } from '../../../../../package.json';
import type { PresetOptions } from '../../options';
import { checkOptions } from '../adapter';
import { COMPONENT, DEPENDENCY, SCRIPT, usesReactCompiler } from '../modules';

/** JSON, since Turbopack sends it to other processes. Every cache takes it into its keys. */
export interface LoaderOptions {
  options: PresetOptions;
  version: string;
  root: string;
  step: 'script' | 'component-text' | 'component';
  /** Its options, if the loader has to run it first. */
  reactCompiler?: object;
  reactCompilerFollows?: boolean;
}

/** Fits the plugin lists of webpack and Rspack without needing the types of either. */
export interface Plugin {
  apply(compiler: unknown): void;
}

interface Compiler {
  context: string;
  options: { module: { rules: (Record<string, unknown> | null)[] } };
  hooks: { afterPlugins: { tap(name: string, callback: () => void): void } };
}

export function loaderWith(settings: Omit<LoaderOptions, 'version'>): { loader: string; options: LoaderOptions } {
  return { loader: path.join(__dirname, 'loader.js'), options: JSON.parse(JSON.stringify({ ...settings, version })) };
}

export function scriptRule(settings: Omit<LoaderOptions, 'version' | 'step'>): Record<string, unknown> {
  return { test: SCRIPT, exclude: DEPENDENCY, enforce: 'pre', use: [loaderWith({ ...settings, step: 'script' })] };
}

export function webpackPlugin(options: PresetOptions): Plugin {
  checkOptions(options);
  return {
    apply(given) {
      const { context: root, options: config, hooks } = given as Compiler;
      const use = (step: LoaderOptions['step']): object[] => [loaderWith({ options, root, step })];
      // vue-loader's plugin copies the rules that it finds.
      hooks.afterPlugins.tap('inline', () => {
        const { rules } = config.module;
        // Loaders run from the last rule to the first: this one after Vue's, and before any that drops comments.
        const vue = rules.findLastIndex((rule) => JSON.stringify(rule?.loader ?? rule?.use)?.includes('vue-loader'));
        const own = { exclude: DEPENDENCY };
        if (vue >= 0)
          rules.splice(vue, 0, { ...own, test: /\.vue$/, resourceQuery: /type=script/, use: use('component') });
        rules.push(
          scriptRule({ options, root, reactCompilerFollows: usesReactCompiler(root) }),
          { ...own, test: COMPONENT, enforce: 'pre', use: use('component-text') },
          { ...own, test: /\.svelte$/, enforce: 'post', use: use('component') },
        );
      });
    },
  };
}
