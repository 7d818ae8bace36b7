import type * as Babel from '@babel/core';
import type * as t from '@babel/types';
import { flagsFor } from '../analyse/assumptions';
import { Flag } from '../ast/annotations';
import { Templates } from '../expand/templates';
import { inlineMode } from '../mode';
import type { Participant } from '../participant';
import { compile, type InputFile } from '../pipeline';
import type { MatchedProfile } from '../profile/profile';
import type { SharedOptions } from '../report/options';
import { Report } from '../report/report';
import { declareSources } from '../sources/declare';
import { reachedIn } from '../sources/glob-host';
import { BUNDLER, type Bundler } from '../sources/module-host';
import type { ReachedModule } from '../sources/project/flatten-reach';
import { currentVersion, realPath } from '../sources/staleness/files';
import { currentProfile, outsideKey, profilePath, type ProfileOption } from '../sources/staleness/outside-key';
import { followReactCompiler } from './after-react-compiler';
import { editLate, isEdited, parserHooks } from './edited-text';
import { dependOnStamp, withKeyAsJson } from './host-caches';
import { generatorOverride, takeOverPrinting } from './generate';
import { jsxSettings, takesJsx } from './jsx';
import { attachLooseComments } from './loose-comments';
import { isCoverage, isReactCompiler, lowersModules, OUR_HOOK, passesOf } from './other-plugins';
import type { BabelApi } from './api';
import { recordCalls } from './record';
import { refreshScopes } from './scope-data';
import { toolchainOf } from './toolchain';
import { runInOrder } from './plugin-order';
import { crossingProfileOf, openImporter } from './source-caches';

export type { BabelApi };

export interface PluginDefinition extends Omit<
  Participant,
  'sources' | 'crossesFiles' | 'signature' | 'assumed' | 'profile'
> {
  assume: SharedOptions['assume'];
  /** For a plugin that inlines across files: its options, and the folder of the config that gave them. */
  config?: { options: SharedOptions; dirname: string };
  /** No program depends on the plugin, so it has no work while inlining is off. */
  onlyInlines?: boolean;
  /** For the plugin that records a profile and goes by it: its option, and the project's root. */
  profiles?: { option: ProfileOption; root: string };
}

const NO_WORK = { mayApply: () => false, createFinder: () => ({ prepare: () => false }) };

/** Each plugin bundles its own copy of core. Raise the number when old and new copies can no longer share an engine. */
const TEAM = 'babel-preset-inline/team/6';

/** Our plugins in one pass over one file. */
interface Team {
  participants: Participant[];
  start: () => void;
}

type FileWithData = Babel.BabelFile & Pick<Map<string, Team | undefined>, 'get' | 'set'>;

/** Makes the Babel plugin for a finder. Each of our plugins registers in `pre`, and the first visited runs them all. */
export function definePlugin(api: BabelApi, given: PluginDefinition): Babel.PluginObj {
  api.assertVersion('^7.22.0 || ^8.0.0');
  const { assume, onlyInlines, profiles, config: givenConfig, ...definition } = given;
  const currentKey = (): string => outsideKey(profiles ? profiles.option : false, profiles?.root);
  api.cache.using(currentKey);
  const inlines = inlineMode() === 'on';
  // Without inlining, no other file is read.
  const config = inlines ? givenConfig : undefined;
  const callerSays = (flag: string): boolean =>
    api.caller((caller) => (caller as Record<string, unknown> | undefined)?.[flag] === true);
  const [disabled, quiet] = [callerSays('inlineDisabled'), callerSays('inlineExplain')];
  const host = api.caller((caller) => caller?.name);
  if (host === 'babel-loader') dependOnStamp(api);
  const tools = { metro: host === 'metro', jest: host === 'babel-jest' };
  // Metro's adapter records and uses a profile itself, once it has all the modules. It hands us a part of it.
  const ownProfiles = tools.metro ? undefined : profiles;
  const profile = ownProfiles && currentProfile(ownProfiles.option, ownProfiles.root);
  if (profile) api.addExternalDependency(profile.path);
  const templates = new Templates((source) => api.template.expression.ast(source) as t.Expression);
  const assumed = flagsFor(assume) | (api.assumption('pureGetters') ? Flag.PlainReads : 0);
  const participant: Omit<Participant, 'crossesFiles'> = {
    ...definition,
    ...(onlyInlines && !inlines && NO_WORK),
    assumed,
    profile,
    sources: config && declareSources(api, definition.name, config.options, config.dirname),
    signature:
      definition.name +
      currentKey() +
      JSON.stringify({ ...config?.options, assumed, fingerprint: undefined }) +
      (definition.preprocessor?.key ?? ''),
  };
  const formTeam = (file: Babel.BabelFile, key: string): Team => {
    const participants: Participant[] = [];
    const pass = passesOf(file.opts).find((plugins) => plugins.some((plugin) => plugin.key === key)) ?? [];
    const afterReactCompiler = pass.some(isReactCompiler) ? followReactCompiler(file) : undefined;
    const start = runInOrder(file, pass, () => {
      afterReactCompiler?.();
      participants.sort((a, b) => a.rank - b.rank);
      const report = new Report(file.opts.filename ?? undefined, file.code, quiet);
      // Under coverage, skips only warn: the counters can prevent inlining that the real build does.
      const atMost = quiet ? 'ignore' : pass.some(isCoverage) ? 'warn' : 'error';
      const input = inputOf(api, file, participants, templates, report, { ...tools, ...bundlerOf(file)?.tools });
      input.report = () => report.publish(file.metadata, atMost, bundlerOf(file)?.warn);
      const afterwards = bundlerOf(file)?.observe?.(file);
      const changed = catchingStackOverflow(file, report, () => compile(participants, input));
      afterwards?.();
      if (!changed) return;
      refreshScopes(api, file.path, file);
      takeOverPrinting(file);
    });
    return { participants, start };
  };

  const edit = definition.preprocessor?.parse;

  function signUp(this: Babel.PluginPass, file: Babel.BabelFile): void {
    if (edit) editLate(api, file);
    // `inlineDisabled` turns off inlining but not preprocessing. `explain` uses such a build as its baseline.
    if (disabled && amend(api, file, [definition])) file.path.scope.crawl();
    if (disabled) return;
    const team = (file as FileWithData).get(TEAM) ?? formTeam(file, this.key);
    (file as FileWithData).set(TEAM, team);
    team.participants.push({
      ...participant,
      ...(tools.metro && profiles && { profile: bundlerOf(file)?.profile }),
      crossesFiles: !!participant.sources || !!(config && bundlerOf(file)),
    });
  }

  function record(file: Babel.BabelFile): void {
    const later = bundlerOf(file)?.tools;
    if (disabled || later?.metro) return;
    recordCalls(api, file, profilePath(ownProfiles!.option, ownProfiles!.root), later);
  }

  return {
    name: definition.name,
    ...(edit && parserHooks(edit)),
    pre: withKeyAsJson(Object.assign(signUp, { [OUR_HOOK]: true }), currentKey),
    ...(ownProfiles && inlineMode() === 'record' && { post: record }),
    ...({ generatorOverride } as object),
    visitor: {
      // On entering the program, before other plugins lower its syntax.
      Program(_path, { file }) {
        const team = (file as FileWithData).get(TEAM);
        (file as FileWithData).set(TEAM, undefined);
        team?.start();
      },
    },
  };
}

/** The `Bundler` that an adapter has stored on Babel's file, in a `pre` hook that runs before ours. */
function bundlerOf(file: Babel.BabelFile): Bundler | undefined {
  return (file as unknown as Map<string, Bundler>).get(BUNDLER);
}

/** Lets the preprocessors add their declarations. Returns whether any did. */
function amend(
  api: BabelApi,
  { ast, code, opts }: Babel.BabelFile,
  participants: Pick<Participant, 'preprocessor'>[],
): boolean {
  const preprocessors = participants.flatMap(({ preprocessor }) => preprocessor ?? []);
  if (preprocessors.length === 0) return false;
  const { factories, keyLast } = jsxSettings(passesOf(opts).flat(), ast.comments, api.version);
  const written = {
    filename: opts.filename ?? undefined,
    text: code || undefined,
    jsxFactories: keyLast ? [] : factories,
  };
  return preprocessors.filter((each) => each.amend(ast, written)).length > 0;
}

function inputOf(
  api: BabelApi,
  file: Babel.BabelFile,
  participants: Participant[],
  templates: Templates,
  report: Report,
  tools: Bundler['tools'],
): InputFile {
  const filename = file.opts.filename ?? undefined;
  const { program, comments } = file.ast;
  return {
    program,
    code: file.code,
    bundler: bundlerOf(file),
    keepsLines: file.opts.code !== false && !!file.opts.generatorOpts?.retainLines,
    reached: filename ? reachedModuleOf(filename, bundlerOf(file), participants, tools) : undefined,
    profile: filename ? profileOf(realPath(filename), file.code, participants) : undefined,
    preprocess: () => (report.isRewritten = amend(api, file, participants) || isEdited(file.ast)),
    openImporter: () => openImporter(api, file, participants, templates, bundlerOf(file), tools),
    options(importer) {
      attachLooseComments(file.ast, file.code);
      const plugins = passesOf(file.opts).flat();
      const jsx = { ...jsxSettings(plugins, comments, api.version), expected: importer && takesJsx(file) };
      const syntax = file.opts.parserOpts?.plugins?.map((plugin) => [plugin].flat()[0]) ?? [];
      const types = (['typescript', 'flow'] as const).find((language) => syntax.includes(language));
      const toolchain = {
        ...toolchainOf(plugins, { filename, code: file.code, ast: file.ast, types }),
        copiesExports: tools.metro && !plugins.some(lowersModules),
        copiesReexports: plugins.some(
          (plugin) => lowersModules(plugin) && (file.opts.assumptions?.constantReexports ?? plugin.options?.loose),
        ),
        mergesImports: plugins.some(lowersModules),
        ...tools,
      };
      return { filename, templates, report, jsx, toolchain, comments };
    },
  };
}

function profileOf(file: string, code: string, participants: Participant[]): MatchedProfile | undefined {
  const profile = participants.find((each) => each.profile?.has(file))?.profile;
  return profile?.match((other) => (other === file ? code : currentVersion(other)?.text), [file]);
}

function reachedModuleOf(
  filename: string,
  bundler: Bundler | undefined,
  participants: Participant[],
  tools: Bundler['tools'],
): ReachedModule | undefined {
  if (bundler) return bundler.flattenedFrom(realPath(filename));
  const profile = crossingProfileOf(participants, tools);
  const lists = participants.flatMap(({ sources }) =>
    sources && (profile || sources.list.flattened.size) ? sources.list : [],
  );
  return [...new Set(lists)].map((list) => reachedIn(list, profile, realPath(filename))).find(Boolean);
}

function catchingStackOverflow(file: Babel.BabelFile, report: Report, work: () => boolean): boolean {
  try {
    return work();
  } catch (error) {
    const isOverflow = error instanceof Error && error.name === 'RangeError' && error.message.includes('call stack');
    throw isOverflow ? report.error('TOO_DEEP', file.opts.filename ?? 'this file', undefined) : error;
  }
}
