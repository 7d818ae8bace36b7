import type * as Babel from '@babel/core';
import type * as t from '@babel/types';
import { Engine, type Finder } from '../engine';
import { Templates } from '../expand/templates';
import { Report } from '../report/report';
import { jsxSettings } from './jsx';
import { attachLooseComments } from './loose-comments';

export type BabelApi = typeof Babel & Babel.ConfigAPI;

export interface PluginDefinition {
  name: string;
  /** Lower ranks prepare first, whatever the order in the config. */
  rank: number;
  /** A quick look at the text: false only if there is surely nothing to do. */
  mayApply(code: string): boolean;
  createFinder(engine: Engine, file: Babel.BabelFile): Finder;
}

/** The number is that of the contract between copies of core, which share one engine only if it is the same. */
const PARTICIPANTS = 'babel-preset-inline/participants/1';

const OUR_PLUGINS = ['nofn', 'inline-functions', 'inline-consts'];

type FileWithData = Babel.BabelFile & Pick<Map<string, PluginDefinition[] | undefined>, 'get' | 'set'>;

/** The Babel plugin for a finder. All of ours sign up first, and the first one to be visited runs them together. */
export function definePlugin(api: BabelApi, definition: PluginDefinition): Babel.PluginObj {
  api.assertVersion('^7.22.0 || ^8.0.0');
  const callerSays = (flag: string): boolean =>
    api.caller((caller) => (caller as Record<string, unknown> | undefined)?.[flag] === true);
  const [disabled, quiet] = [callerSays('inlineDisabled'), callerSays('inlineExplain')];
  const templates = new Templates((source) => api.template.expression.ast(source) as t.Expression);
  return {
    name: definition.name,
    pre(file) {
      const data = file as FileWithData;
      if (!disabled) data.set(PARTICIPANTS, [...(data.get(PARTICIPANTS) ?? []), definition]);
    },
    visitor: {
      // On entering the program, before other plugins lower its syntax.
      Program(path, { file }) {
        const participants = (file as FileWithData).get(PARTICIPANTS);
        if (!participants) return;
        (file as FileWithData).set(PARTICIPANTS, undefined);
        const report = new Report(file.opts.filename ?? undefined, file.code);
        const changed = run(api, file, participants, templates, report);
        report.conclude(file.metadata, quiet);
        if (changed && isSeenByOthers(file)) path.scope.crawl();
        else if (changed) path.stop();
      },
    },
  };
}

/** Whether anything but the generator looks at the tree after us. If not, new scope data would be made for no one. */
function isSeenByOthers({ opts }: Babel.BabelFile): boolean {
  const plugins = (opts.plugins ?? []) as (Babel.PluginObj & { key: string })[];
  const looks = ({ key, visitor, post }: (typeof plugins)[number]): boolean =>
    !OUR_PLUGINS.includes(key) && (!!post || Object.keys(visitor).some((type) => !type.startsWith('_')));
  return !!opts.ast || !!opts.presets?.length || plugins.some(looks);
}

function run(
  api: BabelApi,
  file: Babel.BabelFile,
  participants: PluginDefinition[],
  templates: Templates,
  report: Report,
): boolean {
  // A name can be spelled with escapes, and a tree can come without its text.
  const mustLook = !file.code || /\\u(00[4-7]|\{)/.test(file.code);
  const applying = participants.filter((each) => mustLook || each.mayApply(file.code)).sort((a, b) => a.rank - b.rank);
  if (applying.length === 0) return false;
  const filename = file.opts.filename ?? undefined;
  try {
    attachLooseComments(file.ast, file.code);
    const engine = new Engine({
      program: file.ast.program,
      filename,
      templates,
      report,
      jsx: jsxSettings(file, api.version),
    });
    if (!engine.prepare(applying.map((each) => each.createFinder(engine, file)))) return false;
    engine.rewrite();
    engine.finish();
    return true;
  } catch (error) {
    const isOverflow = error instanceof Error && error.name === 'RangeError' && error.message.includes('call stack');
    throw isOverflow ? report.error('TOO_DEEP', filename ?? 'this file', undefined) : error;
  }
}
