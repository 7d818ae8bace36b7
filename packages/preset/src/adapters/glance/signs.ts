import type { PluginOptions } from '../../options';
import { wordPattern } from './bindings';
import { constantsIn, type Kind } from './constants';
import type { Switches } from './switches';

const COMMENTS = String.raw`(?:(?:/\*(?:[^*]|\*(?!/))*\*/|//.*\n)\s*)*`;
const FUNCTION = new RegExp(String.raw`(${COMMENTS})export\s+(?:async\s+)?(?:function\s*\*?|class)\s*([\w$]+)`, 'g');

/** A mark before anything but the declaration of a function or a variable. */
const MARKED_MEMBER =
  /@(?:inline|__INLINE__)(?:[^*]|\*(?!\/))*\*\/(?!\s*(?:\/[*/]|(?:export|const|let|var|function|async\s+function)\b))/;

/** A mark before the function in `name: function` or `X.name = function`. */
const MARKED_VALUE = /(?::|[.\]][\w$]*\s*=)\s*\/\*(?:[^*]|\*(?!\/))*@(?:inline|__INLINE__)/;

/** A mark before `rows.filter(` or `Object.keys(`. */
const MARKED_CHAIN = /@(?:inline|__INLINE__)(?:[^*]|\*(?!\/))*\*\/[\s(]*(?:\[|[\w$#]+[\s!]*[?.[])/;

/** Tells by a file's text whether the plugins may have work in it, or take something from it. */
export class Signs {
  /** `auto` may take from any source. */
  readonly takesAnything: boolean;
  private readonly marks: string[];
  private readonly others: string[];

  constructor(
    private readonly options: PluginOptions,
    readonly switches: Switches,
  ) {
    const { functions, nofn, consts } = options;
    const { prefix = '__INLINE__', comment, label, auto } = functions || {};
    this.takesAnything = !!auto;
    this.marks = ['@inline', '@__INLINE__', ...(functions ? [prefix, comment, label] : [])].filter(
      (sign): sign is string => !!sign,
    );
    const defined = Object.keys((consts && consts.define) || {}).map((key) => key.split('.').at(-1)!);
    this.others = [...(nofn ? ['nofn', 'babel-preset-inline'] : []), ...(consts ? ['as const'] : []), ...defined];
  }

  hasOwnWork(text: string): boolean {
    if (
      this.switches.mayApply(text) ||
      this.flattens(text) ||
      this.hasMark(text) ||
      this.others.some((sign) => text.includes(sign))
    )
      return true;
    if (this.takesAnything && /\bfunction\b|=>/.test(text)) return true;
    return [...this.constantsIn(text)].some(
      ([name, kind]) => kind === 'literal' && text.indexOf(name) !== text.lastIndexOf(name),
    );
  }

  /** Whether any function that the file calls may be inlined. A mark on an Array method reaches into its callback. */
  flattens(text: string): boolean {
    return !!this.options.functions && (text.includes('@flatten') || (this.hasMark(text) && MARKED_CHAIN.test(text)));
  }

  mayMarkCalls(text: string): boolean {
    return text.includes('@') && (this.hasMark(text) || this.flattens(text));
  }

  /** Whether a file surely offers nothing, of its own or passed on. */
  isBarren(text: string): boolean {
    if (this.hasMark(text) || text.includes('as const') || /\bexport\s*(?:[{*/]|default\b|type\b|enum\b)/.test(text))
      return false;
    return !/\bexport\s+(?:const|declare)\b/.test(text) || this.constantsIn(text).size === 0;
  }

  /** Whether a call of `name` may have a mark of its own. */
  marksCallOf(name: string, text: string): boolean {
    return (
      this.hasMark(text) &&
      new RegExp(String.raw`@(?:inline|__INLINE__)[^]{0,40}?\*/[\s(]*${wordPattern(name)}`).test(text)
    );
  }

  /** Gives a test of whether one of the file's own variables may be a marked function or a constant. */
  offersOf(text: string): (name: string) => boolean {
    const { functions, consts } = this.options;
    if (consts && consts.trustAsConst && text.includes('as const')) return () => true;
    const constants = this.constantsIn(text);
    if (!this.hasMark(text)) {
      const hasDefault = consts && /\bexport\s+default\s+(?:[-\d'"`]|true\b|false\b|Object\.freeze)/.test(text);
      return (name) => constants.has(name) || (!!hasDefault && /^(default|\d.*|true|false|Object)$/.test(name));
    }
    // Any of its exports may give an instance.
    if (functions && (functions.label || MARKED_MEMBER.test(text) || MARKED_VALUE.test(text))) return () => true;
    // An overloaded function has several.
    const plain = new Map<string, boolean>();
    for (const [whole, , name] of text.matchAll(FUNCTION))
      plain.set(name, plain.get(name) !== false && !this.hasMark(whole));
    return (name) => !plain.get(name);
  }

  private hasMark(text: string): boolean {
    return this.marks.some((sign) => text.includes(sign));
  }

  private constantsIn(text: string): Map<string, Kind> {
    return this.options.consts ? constantsIn(text) : new Map();
  }
}
