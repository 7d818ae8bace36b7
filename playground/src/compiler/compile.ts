import { parseSync, transformSync } from '@babel/core';
import type { Input } from '../input';
import { whyNothingIsInlined } from './hint';
import { marksOf } from './marks';
import type { Metadata } from './metadata';
import { buildOptions, languageOptions } from './options';
import type { Compilation } from './protocol';
import { tryRealBuild } from './real-build';

export function compile(input: Input): Compilation {
  const result = transformSync(input.source, buildOptions(input, { inlineExplain: true }))!;
  const metadata = result.metadata as Metadata;
  const mayComplain = metadata.inlining?.some(({ status, optional }) => status === 'skipped' && !optional);
  const complaints = mayComplain ? tryRealBuild(input) : { warnings: [] };
  const tree = parseSync(input.source, languageOptions(input.language))!;
  const marks = marksOf(metadata, tree, complaints);
  const hint = marks.length === 0 ? whyNothingIsInlined(input, tree, metadata) : undefined;
  return { output: result.code!, marks, hint, failsBuild: !!complaints.failure };
}
