import { parseSync, transformFromAstSync, transformSync } from '@babel/core';
import react from '@babel/preset-react';
import type { Input, Language } from '../input';
import { HOST, type Program } from '../runner/protocol';
import { moduleToBody } from './module-to-body';
import { buildOptions, definesOf, languageOptions } from './options';
import type { Programs } from './protocol';

const JSX = { pragma: `${HOST}.createElement`, pragmaFrag: `${HOST}.Fragment`, useSpread: true };

/** Makes the source and its output ready to run, by the same steps. */
export function prepare(input: Input): Programs {
  const { source, language, settings } = input;
  const output = transformSync(source, buildOptions(input, { inlineExplain: true }))!.code!;
  // The output may have lost the only import, so the source decides for both.
  const isStrict = parseSync(source, languageOptions(language))!.program.sourceType === 'module';
  const shared = { isStrict, defines: definesOf(settings) };
  return {
    source: { ...shared, ...toBody(source, language) },
    output: { ...shared, ...toBody(output, 'js') },
    isSameCode: bare(source, language) === bare(output, 'js'),
  };
}

function bare(code: string, language: Language): string {
  return transformSync(code, { ...languageOptions(language), comments: false, compact: true })!.code!;
}

function toBody(code: string, language: Language): Pick<Program, 'body' | 'map'> {
  // The tree without types still has the places of `code`.
  const { ast } = transformSync(code, { ...languageOptions(language), ast: true, code: false })!;
  const result = transformFromAstSync(ast!, code, {
    ...languageOptions('js'),
    presets: [[react, JSX]],
    plugins: [moduleToBody],
    cloneInputAst: false,
    sourceMaps: true,
  })!;
  return { body: result.code!, map: result.map as Program['map'] };
}
