import path from 'node:path';
import { currentProfile, inlineMode, profilePath } from '@inline/core';
import type { PluginOptions } from '../../../options';
import type { Counts } from '../../summary/counts';
import type { Graph, Serializer } from './graph';
import { countsOf, reportOn, saveReport } from './link-report';
import type { LinkStep } from './link-step';

/** Returns what a profile did. */
type Hook = (graph: Graph, mayMoveCode: boolean, serializer: Serializer) => Counts | void;

/** What runs on each graph that Metro builds. `metro` is a file of Metro's. */
export function linkHook(options: PluginOptions['functions'], root: string, metro: string): Hook {
  let step: LinkStep | undefined;
  // Not bundled with the adapter, so that a build without a profile never loads it.
  const load = (): LinkStep =>
    (step ??= new (require(path.join(__dirname, 'metro-link.js')) as { LinkStep: typeof LinkStep }).LinkStep(metro));
  return (graph, mayMoveCode, serializer) => {
    if (!options) return;
    if (inlineMode() === 'record') return load().record(graph, path.dirname(profilePath(options.profile, root)));
    const profile = mayMoveCode && !graph.transformOptions.dev && currentProfile(options.profile, root);
    if (!profile) return;
    const report = reportOn(graph, profile, load().optimise(graph, profile, options, serializer));
    saveReport(root, report);
    return countsOf(report);
  };
}
