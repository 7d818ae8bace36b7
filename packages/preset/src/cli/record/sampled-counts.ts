// Turns samples into the entries of a profile. A microsecond in a function stands for one call of it, and the call is
// found in the caller's text.
import type * as t from '@babel/types';
import {
  addTo,
  emptyCounts,
  fileIn,
  pathInProfile,
  positionOf,
  siteIn,
  SourceLines,
  splitPosition,
  type Counts,
  type FileCounts,
} from '@inline/core/profile';
import { cached } from '@inline/core/sources';
import type { Babel } from '../../load-babel';
import type { Locator, SourcePlace } from './locator';
import { Outline, type Body } from './outline';
import type { Frame } from './samples';

interface Source {
  name: string;
  outline: Outline;
  lines: SourceLines;
}

export function countsOfSamples(frames: Frame[], locator: Locator, folder: string, babel: Babel): Counts {
  const counts = emptyCounts();
  const sources = new Map<string, Source>();
  const find = (frame: Frame | undefined): (Source & { body: Body; place: SourcePlace }) | undefined => {
    const place = frame?.place && locator.locate(frame.place);
    if (!place) return undefined;
    const { file, text } = place;
    const source = cached(sources, file, () => ({
      name: pathInProfile(folder, file),
      outline: new Outline(file, text, babel),
      lines: new SourceLines(text),
    }));
    const body = source.outline.bodyAt(place, frame.isTopLevel);
    return body && { ...source, body, place };
  };
  const mention = ({ name, lines }: Source, node: t.Node): [FileCounts, string] => {
    const position = positionOf(node)!;
    const [line] = splitPosition(position);
    fileIn(counts, name).lines.set(line, lines.markOf(line));
    return [fileIn(counts, name), position];
  };

  for (const frame of frames) {
    const { microseconds } = frame;
    const callee = microseconds > 0 ? find(frame) : undefined;
    if (!callee || callee.body.node.type === 'Program') continue;
    const [home, start] = mention(callee, callee.body.node);
    addTo(home.functions, start, microseconds);
    counts.totalWeight += microseconds;
    counts.totalCalls += microseconds;

    const parent = frame.parent?.isCallMethod ? frame.parent.parent : frame.parent;
    const caller = find(parent);
    const calls = caller?.outline.callsOf(caller.body, callee.body, parent!.isAtCall ? caller.place : undefined) ?? [];
    for (const call of calls) {
      const site = siteIn(...mention(caller!, call));
      site.count += microseconds / calls.length;
      addTo(site.targets, `${callee.name}:${start}`, microseconds / calls.length);
    }
  }
  return counts;
}
