import {
  readOptions,
  type InlineConstsOptions,
  type Settings,
} from '../../../../babel-plugin-inline-consts/src/options';
import { ProvidedModules } from '../../../../babel-plugin-inline-consts/src/provide/modules';
import { mayHaveTags } from '../../../../babel-plugin-inline-consts/src/switches';
import { wordPattern } from './bindings';

/** Tells by a file's text what comment tags and provided names may add to it. */
export class Switches {
  private readonly settings: Settings;
  private readonly provided: [name: string, mention: RegExp][];
  private modules: ProvidedModules | undefined;

  /** A host may only say late what its root is. */
  constructor(
    options: InlineConstsOptions,
    private readonly root: () => string,
  ) {
    this.settings = readOptions(options, false);
    this.provided = Object.keys(this.settings.provide).map((name) => {
      // Classic JSX uses `React` without spelling it.
      const implied = name === 'React' ? '|</|/>' : '';
      return [name, new RegExp(wordPattern(name.split('.')[0]) + implied)];
    });
  }

  mayApply(text: string): boolean {
    return mayHaveTags(text, this.settings) || this.provided.some(([, mention]) => mention.test(text));
  }

  /** The text with the code and the imports that it may get. */
  extend(text: string, file: string): string {
    const { tags, provide } = this.settings;
    const whole = mayHaveTags(text, this.settings) ? [text, ...tags.values()].join('\n') : text;
    const imports = this.provided.flatMap(([name, mention]) => {
      if (name.includes('.') || !mention.test(whole)) return [];
      return (this.modules ??= new ProvidedModules(provide, this.root())).declare(name, name, file, { spare: '_' });
    });
    return [whole, ...imports].join('\n');
  }
}
