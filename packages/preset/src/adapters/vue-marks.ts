import type { Statement } from '@babel/types';
import { loadBabel } from '../load-babel';

/** The attributes and the text of a component's script. */
export const SCRIPT_BLOCK = /<script\b((?:[^>"']|"[^"]*"|'[^']*')*)>([^]*?)<\/script>/g;

const hasBlockComment = (statement: Statement | undefined): boolean =>
  !!statement?.leadingComments?.some(({ type }) => type === 'CommentBlock');

/**
 * Vue moves imports and constants out of `<script setup>` with the comments that follow them, and without those that
 * lead them. An empty statement at the end of a line keeps each mark with its own declaration, and every position.
 *
 *     import { ref } from 'vue'    →    import { ref } from 'vue';;
 */
export async function fenceMarks(component: string, root: string): Promise<string | undefined> {
  const script = [...component.matchAll(SCRIPT_BLOCK)].find(([, attributes]) => /(^|\s)setup\b/.test(attributes));
  if (!script?.[2].includes('/*')) return undefined;
  const [whole, attributes, text] = script;
  const language = /\blang=["']?(\w+)/.exec(attributes)?.[1] ?? 'js';
  const plugins = [
    ...(language.startsWith('ts') ? ['typescript' as const] : []),
    ...(language.endsWith('x') ? ['jsx' as const] : []),
  ];
  const babel = await loadBabel(root);
  let body: Statement[];
  try {
    body = babel.parseSync(text, {
      configFile: false,
      babelrc: false,
      sourceType: 'module',
      parserOpts: { plugins, errorRecovery: true },
    })!.program.body;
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
