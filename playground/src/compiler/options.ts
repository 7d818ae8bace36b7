import type { TransformOptions } from '@babel/core';
import typescript from '@babel/preset-typescript';
import inline, { type PresetOptions } from 'babel-preset-inline';
import type { Input, Language, Settings } from '../input';

/** Reads the language, and erases its types. There is no file name, so nothing is looked for beside the file. */
export function languageOptions(language: Language): TransformOptions {
  return {
    configFile: false,
    babelrc: false,
    browserslistConfigFile: false,
    highlightCode: false,
    compact: false,
    sourceType: 'unambiguous',
    parserOpts: { plugins: language === 'ts' ? [] : ['jsx'] },
    presets:
      language === 'js'
        ? []
        : [[typescript, { allExtensions: true, isTSX: language === 'tsx', allowDeclareFields: true }]],
  };
}

/** With `inlineExplain`, a kept call neither warns nor fails, and the preset adds its notes. */
export function buildOptions({ language, settings }: Input, flags: { inlineExplain: boolean }): TransformOptions {
  const options = languageOptions(language);
  const caller = { name: 'playground', ...flags };
  return { ...options, caller, presets: [...options.presets!, [inline, presetOptions(settings)]] };
}

function presetOptions(settings: Settings): PresetOptions {
  const { auto, remove, trustAsConst } = settings;
  return {
    functions: settings.functions && {
      auto,
      remove,
      prefix: settings.prefix || false,
      comment: settings.comment || false,
      label: settings.label || false,
      maxSize: numberOf(settings.maxSize),
    },
    nofn: settings.nofn && {},
    consts: settings.consts && {
      define: definesOf(settings),
      trustAsConst,
      maxStringLength: numberOf(settings.maxStringLength),
    },
    assume: (['plainData', 'finalMethods'] as const).filter((name) => settings[name]),
    onSkip: (settings.onSkip || undefined) as PresetOptions['onSkip'],
  };
}

function numberOf(text: string): number | undefined {
  return text ? Number(text) : undefined;
}

export function definesOf({ define }: Settings): Record<string, never> {
  try {
    return JSON.parse(define.trim() || '{}');
  } catch {
    throw new Error('The option `define` must be JSON, such as { "__DEV__": false }.');
  }
}
