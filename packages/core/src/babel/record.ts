// A recording build. It counts once the other Babel plugins are done, so they all see the code as it was written.
import path from 'node:path';
import type * as Babel from '@babel/core';
import type * as t from '@babel/types';
import { walk } from '../ast/walk';
import { callsHook } from '../compilers/react';
import type { Toolchain } from '../compilers/toolchain';
import { parenthesiseComparisons } from '../compilers/types';
import { dropCastInUpdate } from '../finish/misreadings';
import { countCalls } from '../profile/count-calls';
import { leftForLaterTools } from '../profile/later-tools';
import { pathInProfile } from '../profile/profile';
import { isInNodeModules } from '../sources/modules/configs';
import { realPath } from '../sources/staleness/files';
import type { BabelApi } from './api';
import { toolchainOf } from './toolchain';

const IS_COUNTED = 'babel-preset-inline/counted';

/** `later` has the tools that a bundler runs after Babel. */
export function recordCalls(api: BabelApi, file: Babel.BabelFile, profile: string, later?: Partial<Toolchain>): void {
  const { code, ast, opts } = file;
  const data = file as unknown as Map<string, boolean>;
  if (!opts.filename || !code || data.get(IS_COUNTED)) return;
  data.set(IS_COUNTED, true);
  const { filename } = opts;
  const tools = { ...toolchainOf([], { filename, code, ast, types: undefined }), ...later };
  const untouched = leftForLaterTools(ast.program, { filename, code, tools, isPackage: isInNodeModules(filename) });
  const name = pathInProfile(path.dirname(profile), realPath(filename));
  // On Windows, a file on another drive has no relative path.
  if (path.isAbsolute(name)) return;
  const isChanged = countCalls(ast.program, {
    // Fast Refresh finds hooks by name.
    fileOf: (node) => (callsHook(node) ? undefined : name),
    textOf: () => code,
    parse: (source) => api.template.expression.ast(source) as t.Expression,
    untouched,
  });
  if (!isChanged) return;
  walk(ast.program, dropCastInUpdate);
  if (/\.[cm]?tsx?$/.test(filename)) parenthesiseComparisons(ast.program);
  Object.assign(file.metadata, { inliningRewritten: true });
}
