import type * as Babel from '@babel/core';
import {
  isFastRefresh,
  isReactCompiler,
  isVueJsx,
  isWorklets,
  lowersUsing,
  reparsesForWorklets,
  type LoadedPlugin,
} from './other-plugins';

/** These plugins must see the code as it was written, so their `Program` visitors run before the engine. */
const GO_FIRST = [isReactCompiler, isFastRefresh, isWorklets, reparsesForWorklets];
/** These remember nodes that the engine may replace or add, so their `Program` visitors run after it. */
const GO_LATER = [lowersUsing, isVueJsx];

type Wrap = NonNullable<Babel.TransformOptions['wrapPluginVisitorMethod']>;

/**
 * Runs the engine after the `GO_FIRST` plugins and before the `GO_LATER` ones, whatever their order in the config. Call
 * this from `pre`, and call the result when our own plugin enters the program.
 */
export function runInOrder(file: Babel.BabelFile, pass: LoadedPlugin[], runEngine: () => void): () => void {
  const keysOf = (tests: ((plugin: LoadedPlugin) => boolean)[]): Set<string> =>
    new Set(pass.filter((plugin) => entersProgram(plugin) && tests.some((test) => test(plugin))).map(({ key }) => key));
  const [awaited, later] = [keysOf(GO_FIRST), keysOf(GO_LATER)];
  if (awaited.size + later.size === 0) return runEngine;

  const held: (() => void)[] = [];
  let [hasEntered, hasRun] = [false, false];
  const runIfDue = (): void => {
    if (hasRun || !hasEntered || awaited.size > 0) return;
    hasRun = true;
    runEngine();
    for (const resume of held) resume();
  };

  const outer = file.opts.wrapPluginVisitorMethod;
  const wrap: Wrap = (key, phase, given) => {
    const visit = outer?.(key, phase, given) ?? given;
    if (phase !== 'enter' || !(awaited.has(key) || later.has(key))) return visit;
    return (path, state) => {
      if (hasRun || !path.isProgram()) return visit(path, state);
      if (later.has(key)) return void held.push(() => visit(path, state));
      visit(path, state);
      awaited.delete(key);
      runIfDue();
    };
  };
  file.opts.wrapPluginVisitorMethod = wrap;
  return () => {
    hasEntered = true;
    runIfDue();
  };
}

function entersProgram({ visitor }: LoadedPlugin): boolean {
  return !!(visitor.Program as { enter?: unknown } | undefined)?.enter;
}
