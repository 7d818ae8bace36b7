import type { types as t } from '@babel/core';
import type { Input } from '../input';
import type { Metadata } from './metadata';

/** The advice for code on which the preset has nothing to say. It never asks for what is there already. */
export function whyNothingIsInlined({ source, settings }: Input, tree: t.File, metadata: Metadata): string {
  const has = (mark: RegExp): boolean => !!tree.comments?.some(({ value }) => mark.test(value));
  const [marked] = metadata.inliningMarks ?? [];
  const off = [
    !settings.functions && 'functions',
    !settings.nofn && /\bnofn\b/.test(source) && 'nofn',
    !settings.consts && (has(/@inline\b/) || !!settings.define) && !marked && 'consts',
  ].find(Boolean);

  if (tree.program.body.length === 0) return 'Type or paste some code, or pick an example.';
  if (off) return `The plugin \`${off}\` is off. Switch it on.`;
  if (marked) return `“${marked.name}” is marked, but nothing here calls it. Add a call.`;
  if (has(/@flatten\b/)) return 'The code under `@flatten` calls nothing that could be inlined.';
  if (has(/@(inline|__INLINE__)\b/)) return 'Nothing here uses what `@inline` marks. Add a use of it.';
  const advice = 'Put `/** @inline */` before a helper or `/** @flatten */` before its caller';
  return settings.auto ? `\`auto\` found no call worth inlining. ${advice}.` : `${advice}, or switch on \`auto\`.`;
}
