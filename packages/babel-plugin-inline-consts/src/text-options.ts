import type * as Babel from '@babel/core';
import type { Parse } from '@inline/core';
import { Defines } from './defines';
import { readOptions, type InlineConstsOptions, type Settings } from './options';
import { ProvidedModules } from './provide/modules';
import { mayHaveTags } from './switches';
import { editText } from './tags/apply';

/** What `define`, `provide` and comment tags mean for a file that is not parsed yet. The preset's adapters ask this. */
export class TextOptions {
  private readonly settings: Settings;
  private readonly defines: Defines;
  private modules: ProvidedModules | undefined;

  /** Throws for a bad option, but leaves warnings to the plugin. `root` is lazy, since a bundler gives it later. */
  constructor(
    options: InlineConstsOptions,
    private readonly root: () => string,
  ) {
    this.settings = readOptions(options, false);
    this.defines = new Defines(this.settings.define);
  }

  /** False only if none of the three options changes the file. */
  mayApply(text: string): boolean {
    return this.mayHaveTags(text) || this.defines.mayOccurIn(text) || this.providedIn(text).length > 0;
  }

  mayHaveTags(text: string): boolean {
    return mayHaveTags(text, this.settings);
  }

  applyTags(text: string, filename: string, parse: Parse, types: typeof Babel.types): string {
    return editText({ text, filename }, { tags: this.settings.tags, parse, types }).draft.text;
  }

  /** The text, followed by all the code that tags may put into it and the imports that `provide` may add. */
  withAdditions(text: string, file: string): string {
    const { tags, provide } = this.settings;
    const whole = this.mayHaveTags(text) ? [text, ...tags.values()].join('\n') : text;
    const imports = this.providedIn(whole)
      .filter((name) => !name.includes('.'))
      .flatMap((name) =>
        (this.modules ??= new ProvidedModules(provide, this.root())).declare(name, name, file, { spare: '_' }),
      );
    return [whole, ...imports].join('\n');
  }

  private providedIn(text: string): string[] {
    return Object.keys(this.settings.provide).filter((name) => {
      const word = name.split('.')[0].replaceAll('$', '\\$');
      // Classic JSX uses `React` without naming it.
      const jsx = name === 'React' ? '|</|/>' : '';
      return new RegExp(String.raw`(?<![\w$])${word}(?![\w$])${jsx}`).test(text);
    });
  }
}
