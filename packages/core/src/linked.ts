// Runs the engine on modules that a bundler has compiled already, and that are put together in one program.
import type * as t from '@babel/types';
import { flagsFor } from './analyse/assumptions';
import { mappedLoc, placeAt } from './ast/positions';
import { walk } from './ast/walk';
import type { Engine } from './engine';
import { Templates } from './expand/templates';
import type { Finder } from './finder';
import { compile } from './pipeline';
import type { SharedOptions } from './report/options';
import { Report } from './report/report';
import type { InliningMetadata } from './report/types';

export interface LinkedProgram {
  /** A sloppy script with no other tool's syntax. Its top level is private. */
  program: t.Program;
  parse(this: void, source: string): t.Expression;
  assume: SharedOptions['assume'];
  /** The modules are minified, so our own variables get short names too. */
  isMinified: boolean;
}

export function compileLinked(
  { program, parse, assume, isMinified }: LinkedProgram,
  name: string,
  createFinder: (engine: Engine) => Finder,
): Partial<InliningMetadata> {
  const metadata: Partial<InliningMetadata> = {};
  const report = new Report(undefined, undefined);
  const participant = { name, createFinder, assumed: flagsFor(assume), mayApply: () => true };
  compile([{ ...participant, rank: 0, signature: name, sources: undefined, crossesFiles: false }], {
    program,
    code: ' ',
    reached: undefined,
    isMinified,
    openImporter: () => undefined,
    options: () => ({
      filename: 'linked.cjs',
      templates: new Templates(parse),
      report,
      jsx: { factories: [], keyLast: false, callsFactories: false, pragmas: '' },
      toolchain: {
        reactCompiler: false,
        fastRefresh: false,
        worklets: false,
        lazyJsx: undefined,
        runes: false,
        nuxt: false,
        mocks: false,
        sloppyModules: undefined,
        keepsTypes: false,
        keepsModules: false,
        isTypeScript: false,
      },
    }),
    report: () => report.publish(metadata, 'ignore'),
  });
  locateInSources(program);
  return metadata;
}

/** Gives each node the position where it is written, in whichever file. No message or plugin follows that needs another. */
function locateInSources(program: t.Program): void {
  walk(program, (node) => {
    const loc = mappedLoc(node);
    if (!loc) return;
    const [start, end] = [placeAt(loc.start), placeAt(loc.end)];
    node.loc =
      start === loc.start ? loc : ({ ...loc, start, end, filename: start.file ?? loc.filename } as t.SourceLocation);
  });
}
