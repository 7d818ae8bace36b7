// What was done to one file. A host keeps the counts with the compiled file, so they outlive a run with its cache.
import type { BabelFile } from '@babel/core';
import type { InliningDecision, InliningMetadata } from '@inline/core';
import { loadGenerator } from '../../load-babel';

/** Plain numbers, so that any cache can hold them and a build's are their sums. */
export const NO_COUNTS = {
  /** Inlined calls, with nofn's loops and accessors. */
  calls: 0,
  /** Those of `calls` that are behind a guard. */
  guarded: 0,
  /** Reads of constants and of defined names that were replaced. */
  constants: 0,
  /** Calls that a mark asked for, and that are still there. */
  stayed: 0,
  /** The change in size, without comments and spaces. */
  bytes: 0,
};

export type Counts = typeof NO_COUNTS;

/** Call this just before the engine runs on `file`, and the function that it returns just after. */
export function startCounting(file: BabelFile, root: string): () => Counts | undefined {
  const generate = loadGenerator(root);
  const size = (): number => Buffer.byteLength(generate(file.ast.program, { compact: true, comments: false }).code);
  const before = size();
  return () => {
    const { inlining = [], inliningRewritten } = file.metadata as Partial<InliningMetadata>;
    const isCall = ({ plugin }: InliningDecision): boolean => plugin !== 'inline-consts';
    const inlined = inlining.filter(({ status }) => status === 'inlined');
    const counts: Counts = {
      calls: inlined.filter(isCall).length,
      guarded: inlined.filter(({ guarded }) => guarded).length,
      constants: inlined.filter((each) => !isCall(each)).length,
      stayed: inlining.filter((each) => isCall(each) && each.status === 'skipped' && !each.optional).length,
      bytes: inlined.length > 0 || inliningRewritten ? size() - before : 0,
    };
    return Object.values(counts).some(Boolean) ? counts : undefined;
  };
}
