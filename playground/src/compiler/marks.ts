import type { types as t } from '@babel/core';
import type { Entry, Metadata } from './metadata';
import { Places } from './places';
import type { Mark, MarkKind } from './protocol';
import type { Complaints } from './real-build';

const ADVICE_ON_SOURCES = /[A-Z][^.]*`sources`[^.]*\./;
const ONE_FILE = 'The playground has only one file, so paste imported code into it.';

/** In source order. At one place, the decision comes before its notes. */
export function marksOf(metadata: Metadata, tree: t.File, complaints: Complaints): Mark[] {
  const places = new Places(tree);
  const toMarks = (entries: Entry[] = [], kindOf: (entry: Entry) => MarkKind): Mark[] =>
    places.locate(entries).map(({ entry, place }) => ({
      ...place,
      ...explanationOf(entry),
      kind: kindOf(entry),
      name: entry.name,
      code: entry.code,
      consequence: consequenceOf(entry, complaints),
    }));
  const decisions = toMarks(metadata.inlining, kindOfDecision);
  const remarks = toMarks(metadata.inliningWarnings, () => 'warning');
  for (const note of toMarks(metadata.inliningNotes, () => 'note')) {
    // This note is about the guard itself, so it would only repeat the call's mark.
    const guarded = note.code === 'COULD_BE_FINAL' && decisions.find(({ from }) => from === note.from);
    if (guarded) Object.assign(guarded, { reason: note.reason, advice: note.advice });
    else remarks.push(note);
  }
  return [...decisions, ...remarks].sort((a, b) => a.from - b.from);
}

function kindOfDecision({ status, guarded }: Entry): MarkKind {
  if (status === 'skipped') return 'kept';
  return guarded ? 'guarded' : 'inlined';
}

function explanationOf({ message, guarded, plugin }: Entry): Pick<Mark, 'reason' | 'advice'> {
  if (message) {
    // The code and the cause are on the first line, and the advice on the last. Between them is a code frame.
    const lines = message.split('\n');
    return { reason: lines[0].replace(/^\[\w+\] /, ''), advice: lines.at(-1)!.replace(ADVICE_ON_SOURCES, ONE_FILE) };
  }
  if (guarded) {
    return {
      reason:
        'Inlined behind a guard, since the method could be another one at run time. Any other is called as before.',
    };
  }
  if (plugin === 'inline-consts')
    return { reason: 'The value is known at build time, and takes the place of this read.' };
  if (plugin === 'nofn') return { reason: 'This is now a plain loop, which needs no library.' };
  return { reason: 'The body takes the place of this call.' };
}

function consequenceOf({ message }: Entry, { failure, warnings }: Complaints): Mark['consequence'] {
  if (!message) return undefined;
  if (failure?.includes(message)) return 'fails';
  return warnings.some((warning) => warning.includes(message)) ? 'warns' : undefined;
}
