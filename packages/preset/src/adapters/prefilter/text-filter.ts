import { inlineMode } from '@inline/core';
import { TextOptions } from 'babel-plugin-inline-consts';
import { marksFor } from 'babel-plugin-inline-functions';
import { mayUseNofn } from 'babel-plugin-nofn';
import type { PluginOptions } from '../../options';
import { MAY_DECLARE_LITERAL, scanDeclarations, type Declarations } from './declarations';

/** From `@inline` to the end of its comment. */
const MARK = String.raw`@(?:inline|__INLINE__)(?:[^*]|\*(?!/))*\*/`;
/** A mark before anything but the declaration of a function or a variable. */
const MARKED_CALL = new RegExp(
  String.raw`${MARK}(?!\s*(?:export\s+(?:default\s+)?)?(?:async\s+)?(?:function|const|let|var)\s)`,
);
/** A mark before `rows.filter(` or `Object.keys(`, which flattens the callbacks too. */
const MARKED_CHAIN = new RegExp(String.raw`${MARK}[\s(]*(?:\[|[\w$#]+[\s!]*[?.[])`);
/** An export of anything but a function or a class that is declared on the spot. */
const OTHER_EXPORT = /\bexport\b(?!\s+(?:default\s+)?(?:async\s+function|function|class|interface)\s)/;

/** Answers questions about one file from its text, without parsing it. In doubt each answer is yes. */
export class TextFilter {
  readonly hasAuto: boolean;
  readonly inlinesConstants: boolean;
  readonly consts: TextOptions;
  private readonly marks: string[];
  private readonly scans = new Map<string, { text: string; declarations: Declarations | undefined }>();

  constructor(
    private readonly options: PluginOptions,
    root: () => string,
  ) {
    const { functions, consts } = options;
    this.hasAuto = !!(functions && functions.auto);
    const isOff = inlineMode() === 'off';
    this.inlinesConstants = !!consts && !isOff;
    this.marks = isOff ? [] : marksFor(functions || { prefix: false });
    this.consts = new TextOptions(consts || {}, root);
  }

  /** Whether the plugins may change the file, or warn of it, even if they see none of its imports. */
  mayHaveOwnWork(written: string, file: string): boolean {
    const text = withoutEscapes(written);
    const { functions, nofn } = this.options;
    return (
      this.hasMark(text) ||
      (!!functions && (/@(flatten|assume)/.test(text) || (this.hasAuto && text.includes('(')))) ||
      (!!nofn && mayUseNofn(text)) ||
      this.consts.mayApply(text) ||
      (this.inlinesConstants && this.mayReadOwnConstant(text, file))
    );
  }

  /** Whether the text has no mark, and nothing for `define`, `provide` or a comment tag. */
  isPlain(written: string): boolean {
    const text = withoutEscapes(written);
    return !this.hasMark(text) && !/@(flatten|assume)/.test(text) && !this.consts.mayApply(text);
  }

  /** Whether the file may ask for unmarked functions to be inlined, and for all that those call in turn. */
  mayFlatten(text: string): boolean {
    return !!this.options.functions && (text.includes('@flatten') || MARKED_CHAIN.test(text));
  }

  /** Whether the file may ask for an unmarked function to be inlined. */
  mayMarkCalls(text: string): boolean {
    return !!this.options.functions && (text.includes('@flatten') || MARKED_CALL.test(text));
  }

  /** Whether every export of the file has to be treated as inlinable, because the file has a mark or a comment tag. */
  mayOfferAnyExport(text: string): boolean {
    return this.hasMark(text) || this.consts.mayHaveTags(text);
  }

  /** False only if the file exports nothing but its own unmarked functions and classes, as most files do. */
  mayOfferSomeExport(text: string): boolean {
    return OTHER_EXPORT.test(text) || this.mayOfferAnyExport(text);
  }

  /** The file's constants and renamed exports. Undefined if the scan is unreliable: any name may then be a constant. */
  declarationsOf(text: string, file: string): Declarations | undefined {
    if (this.scans.get(file)?.text !== text) this.scans.set(file, { text, declarations: scanDeclarations(text, file) });
    return this.scans.get(file)!.declarations;
  }

  private hasMark(text: string): boolean {
    return this.marks.some((mark) => text.includes(mark));
  }

  private mayReadOwnConstant(text: string, file: string): boolean {
    if (!/\b(?:const|enum)\b/.test(text) || !MAY_DECLARE_LITERAL.test(text)) return false;
    const declarations = this.declarationsOf(text, file);
    if (!declarations) return true;
    const isRead = (name: string): boolean => text.indexOf(name) !== text.lastIndexOf(name);
    return [...declarations.constants].some(([name, kind]) => kind === 'literal' && isRead(name));
  }
}

/** Decodes the escapes in names, such as `\u0061` for `a`, so that a text search finds them. */
export function withoutEscapes(text: string): string {
  if (!text.includes('\\u')) return text;
  return text.replace(/\\u(?:([\da-f]{4})|\{0*([\da-f]{1,5})\})/gi, (escape, short?: string, long?: string) => {
    const character = String.fromCodePoint(parseInt((short ?? long)!, 16));
    return /[\p{ID_Continue}$]/u.test(character) ? character : escape;
  });
}
