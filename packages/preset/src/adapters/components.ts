// Prepares a Vue or Svelte component for its own compiler, which moves and drops the comments that hold marks and tags.
import type { Statement } from '@babel/types';
import type { Parse } from '@inline/core';
import { loadBabel, type Babel } from '../load-babel';
import type { Adapter } from './adapter';

/** Captures the attributes and the text of a component's `<script>`. */
export const SCRIPT_BLOCK = /<script\b((?:[^>"']|"[^"]*"|'[^']*')*)>([^]*?)<\/script>/g;

const hasBlockComment = (statement: Statement | undefined): boolean =>
  !!statement?.leadingComments?.some(({ type }) => type === 'CommentBlock');

/** Undefined if the component needs no change. */
export async function prepareComponent(text: string, file: string, adapter: Adapter): Promise<string | undefined> {
  const tagged = await withTagsApplied(text, file, adapter);
  const anchored = file.endsWith('.vue') ? await anchorMarks(tagged, adapter.root) : undefined;
  return anchored ?? (tagged === text ? undefined : tagged);
}

async function withTagsApplied(component: string, filename: string, { texts, root }: Adapter): Promise<string> {
  if (!texts.consts.mayHaveTags(component)) return component;
  const babel = await loadBabel(root);
  return component.replace(SCRIPT_BLOCK, (whole: string, attributes: string, script: string, index: number) => {
    const start = whole.length - '</script>'.length - script.length;
    // Padded with line breaks, so that messages give the line in the component.
    const above = component.slice(0, index + start).replace(/[^\n]/g, '');
    const edited = texts.consts.applyTags(above + script, filename, parserFor(attributes, babel), babel.types);
    return `${whole.slice(0, start)}${edited.slice(above.length)}</script>`;
  });
}

function parserFor(attributes: string, babel: Babel): Parse {
  const language = /\blang=["']?(\w+)/.exec(attributes)?.[1] ?? 'js';
  const plugins = [
    ...(language.startsWith('ts') ? ['typescript' as const] : []),
    ...(language.endsWith('x') ? ['jsx' as const] : []),
  ];
  return (text, options) =>
    babel.parseSync(text, {
      configFile: false,
      babelrc: false,
      sourceType: 'module',
      parserOpts: { plugins, ...options },
    })!;
}

/**
 * Vue hoists imports and constants out of `<script setup>`, with their trailing comments but not their leading ones.
 * Adding an empty statement at the end of the line keeps each mark with its declaration, and moves no other code.
 *
 *     import { ref } from 'vue'    →    import { ref } from 'vue';;
 */
async function anchorMarks(component: string, root: string): Promise<string | undefined> {
  const script = [...component.matchAll(SCRIPT_BLOCK)].find(([, attributes]) => /(^|\s)setup\b/.test(attributes));
  if (!script?.[2].includes('/*')) return undefined;
  const [whole, attributes, text] = script;
  const parse = parserFor(attributes, await loadBabel(root));
  let body: Statement[];
  try {
    body = parse(text, { errorRecovery: true }).program.body;
  } catch {
    // Vue reports the syntax error.
    return undefined;
  }

  const start = script.index + whole.length - '</script>'.length - text.length;
  const ends = body
    .filter(
      ({ type }, index) =>
        /^(Import|Variable|TSEnum|TSInterface|TSTypeAlias|ExportNamed)Declaration$/.test(type) &&
        (hasBlockComment(body[index]) || hasBlockComment(body[index + 1])),
    )
    .map(({ end }) => start + end!);
  return ends.length > 0 ? [0, ...ends].map((from, index) => component.slice(from, ends[index])).join(';;') : undefined;
}
