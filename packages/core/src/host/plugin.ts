import type * as Babel from '@babel/core';
import type * as t from '@babel/types';
import { Templates } from '../expand/templates';
import type { SharedOptions } from '../report/options';
import { Report } from '../report/report';
import { declareSources } from '../sources/declare';
import { jsxSettings, takesJsx } from './jsx';
import { attachLooseComments } from './loose-comments';
import { run, type BabelApi, type Participant } from './run';
import { refreshScopes } from './scope-data';
import { openImporter } from './workspaces';

export type { BabelApi };

export interface PluginDefinition extends Omit<Participant, 'sources' | 'signature'> {
  /** For a plugin that inlines across files: its options, and the folder of the config that gave them. */
  config?: { options: SharedOptions; dirname: string };
}

/** The number is that of the contract between copies of core, which share one engine only if it is the same. */
const PARTICIPANTS = 'babel-preset-inline/participants/1';

type FileWithData = Babel.BabelFile & Pick<Map<string, Participant[] | undefined>, 'get' | 'set'>;

/** The Babel plugin for a finder. All of ours sign up first, and the first one to be visited runs them together. */
export function definePlugin(api: BabelApi, { config, ...definition }: PluginDefinition): Babel.PluginObj {
  api.assertVersion('^7.22.0 || ^8.0.0');
  const callerSays = (flag: string): boolean =>
    api.caller((caller) => (caller as Record<string, unknown> | undefined)?.[flag] === true);
  const [disabled, quiet] = [callerSays('inlineDisabled'), callerSays('inlineExplain')];
  const templates = new Templates((source) => api.template.expression.ast(source) as t.Expression);
  const participant: Participant = {
    ...definition,
    sources: config && declareSources(api, definition.name, config.options, config.dirname),
    signature: definition.name + JSON.stringify({ ...config?.options, fingerprint: undefined }),
  };
  return {
    name: definition.name,
    pre(file) {
      const data = file as FileWithData;
      if (!disabled) data.set(PARTICIPANTS, [...(data.get(PARTICIPANTS) ?? []), participant]);
    },
    visitor: {
      // On entering the program, before other plugins lower its syntax.
      Program(path, { file }) {
        const participants = (file as FileWithData).get(PARTICIPANTS)?.sort((a, b) => a.rank - b.rank);
        if (!participants) return;
        (file as FileWithData).set(PARTICIPANTS, undefined);
        const report = new Report(file.opts.filename ?? undefined, file.code);
        const changed = runOnFile(api, file, participants, templates, report);
        report.conclude(file.metadata, quiet ? 'ignore' : isInstrumented(file) ? 'warn' : 'error');
        if (changed) refreshScopes(api, path, file);
      },
    },
  };
}

/** Coverage counters can keep a call that the real build inlines, and that must not fail the tests. */
function isInstrumented({ opts }: Babel.BabelFile): boolean {
  return ((opts.plugins ?? []) as { key: string }[]).some(({ key }) => key.includes('istanbul'));
}

function runOnFile(
  api: BabelApi,
  file: Babel.BabelFile,
  participants: Participant[],
  templates: Templates,
  report: Report,
): boolean {
  const filename = file.opts.filename ?? undefined;
  const { program, comments } = file.ast;
  try {
    const importer = openImporter(api, file, participants, templates);
    const options = () => {
      attachLooseComments(file.ast, file.code);
      const jsx = { ...jsxSettings(file.opts.plugins, comments, api.version), expected: importer && takesJsx(file) };
      return { filename, templates, report, jsx };
    };
    return run(participants, { program, code: file.code, importer, options });
  } catch (error) {
    const isOverflow = error instanceof Error && error.name === 'RangeError' && error.message.includes('call stack');
    throw isOverflow ? report.error('TOO_DEEP', filename ?? 'this file', undefined) : error;
  }
}
