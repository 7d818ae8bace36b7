// What is done to a Vue or Svelte component before its own compiler, which moves and drops comments.
import type { Statement } from '@babel/types';
import type { Parse } from '@inline/core';
import { loadBabel, type Babel } from '../load-babel';
import type { Adapter } from './adapter';

/** The attributes and the text of a component's script. */
export const SCRIPT_BLOCK = /<script\b((?:[^>"']|"[^"]*"|'[^']*')*)>([^]*?)<\/script>/g;

const hasBlockComment = (statement: Statement | undefined): boolean =>
  !!statement?.leadingComments?.some(({ type }) => type === 'CommentBlock');

/** Undefined if it stays as it is. */
export async function prepareComponent(text: string, file: string, adapter: Adapter): Promise<string | undefined> {
  const tagged = await withTagsApplied(text, file, adapter);
  const fenced = file.endsWith('.vue') ? await fenceMarks(tagged, adapter.root) : undefined;
  return fenced ?? (tagged === text ? undefined : tagged);
}

async function withTagsApplied(component: string, filename: string, { texts, root }: Adapter): Promise<string> {
  if (!texts.consts.mayHaveTags(component)) return component;
  const babel = await loadBabel(root);
  return component.replace(SCRIPT_BLOCK, (whole: string, attributes: string, script: string, index: number) => {
    const start = whole.length - '</script>'.length - script.length;
    // So that a message has the line in the component.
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
 * Vue moves imports and constants out of `<script setup>` with the comments that follow them, and without those that
 * lead them. An empty statement at the end of a line keeps each mark with its own declaration, and every position.
 *
 *     import { ref } from 'vue'    →    import { ref } from 'vue';;
 */
async function fenceMarks(component: string, root: string): Promise<string | undefined> {
  const script = [...component.matchAll(SCRIPT_BLOCK)].find(([, attributes]) => /(^|\s)setup\b/.test(attributes));
  if (!script?.[2].includes('/*')) return undefined;
  const [whole, attributes, text] = script;
  const parse = parserFor(attributes, await loadBabel(root));
  let body: Statement[];
  try {
    body = parse(text, { errorRecovery: true }).program.body;
  } catch {
    // Vue reports it.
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
