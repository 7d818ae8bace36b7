import { parseSync, transformSync } from '@babel/core';
import react from '@babel/preset-react';
import type { Input } from '../input';
import { HOST } from '../runner/protocol';
import { moduleToBody } from './module-to-body';
import { buildOptions, definesOf, languageOptions } from './options';
import type { Programs } from './protocol';

const JSX = { pragma: `${HOST}.createElement`, pragmaFrag: `${HOST}.Fragment`, useSpread: true };

/** Makes the source and its output ready to run, by the same steps. */
export function prepare(input: Input): Programs {
  const { source, language, settings } = input;
  const output = transformSync(source, buildOptions(input, { inlineExplain: true }))!.code!;
  const plainSource = transformSync(source, languageOptions(language))!.code!;
  // The output may have lost the only import, so the source decides for both.
  const isModule = parseSync(source, languageOptions(language))!.program.sourceType === 'module';
  const defines = definesOf(settings);
  const toProgram = (code: string) => ({ body: (isModule ? '"use strict";\n' : '') + toBody(code), defines });
  return { source: toProgram(plainSource), output: toProgram(output) };
}

function toBody(code: string): string {
  return transformSync(code, { ...languageOptions('js'), presets: [[react, JSX]], plugins: [moduleToBody] })!.code!;
}
