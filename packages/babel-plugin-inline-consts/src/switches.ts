// The options that change a file before anything is inlined: `removeTags`, `replaceTags` and `provide`.
import type { BabelApi, Preprocessor } from '@inline/core';
import type { Settings } from './options';
import { declareProvided } from './provide/declare';
import { ProvidedModules } from './provide/modules';
import { applyTags } from './tags/apply';

export function preprocessorOf(api: BabelApi, settings: Settings, dirname: string): Preprocessor | undefined {
  const { tags, provide } = settings;
  const modules = new ProvidedModules(provide, dirname);
  if (tags.size + modules.names.length === 0) return undefined;
  const addedText = [...tags.values()].map((code) => `\n${code}`).join('');
  const parse: Preprocessor['parse'] = (text, filename, parseText) =>
    mayHaveTags(text, settings)
      ? applyTags({ text, filename }, { tags, parse: parseText, types: api.types })
      : undefined;
  return {
    key: JSON.stringify([[...tags], provide, dirname]),
    addedText,
    names: modules.names,
    files: () => modules.files(),
    parse: tags.size > 0 ? parse : undefined,
    amend: (ast, { text, ...written }) =>
      declareProvided(ast, { ...written, text: text && text + addedText }, modules, (code) =>
        api.template.statement.ast(code),
      ),
  };
}

export function mayHaveTags(text: string, { tags }: Settings): boolean {
  if (![...tags.keys()].some((name) => text.includes(name))) return false;
  return [...text.matchAll(/\[([^[\]]*)\]/g)].some(([, inside]) =>
    tags.has(
      inside
        .trim()
        .replace(/^\/|\/$/, '')
        .trim(),
    ),
  );
}
