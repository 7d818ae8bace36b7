// Run-time helpers that pasted code calls. A reference carries its helper's source text, so it can be copied into any file.
import type * as t from '@babel/types';
import { annotation, Flag, hasFlag, pasted, setFlags, setVariable } from '../ast/annotations';
import { globalReference, reference } from '../ast/build';
import { duplicate } from '../ast/clone';
import { activationBetween, type Surroundings } from '../ast/surroundings';
import { createTemporary, type Variable } from '../ast/variable';
import { walk } from '../ast/walk';
import type { Skip } from '../report/catalogue';
import type { Templates } from './templates';

export interface Helper {
  name: string;
  source: string;
}

const HELPER = annotation<Helper>('helper');

export function helperReference(helper: Helper): t.Identifier {
  return HELPER.set(setFlags(globalReference(`*${helper.name}*`), Flag.Inert), helper);
}

export function isHelperReference({ kind, name }: Variable): boolean {
  return kind === 'global' && name.startsWith('*');
}

export function outOfHelpersReach(around: Surroundings): Skip | undefined {
  const isCutOff = activationBetween(around, undefined, (node) => hasFlag(node, Flag.Worklet | Flag.Hoisted));
  const detail = 'a worklet or a mock cannot reach the helper that the fallback needs';
  return isCutOff && { code: 'OTHER_TOOL', detail, atMost: 'warn' };
}

/** Declares each helper that the program uses, once, at its end. */
export function declareHelpers(program: t.Program, templates: Templates): void {
  const variables = new Map<string, Variable>();
  walk(program, (node) => {
    const helper = node.type === 'Identifier' && HELPER.of(node);
    if (!helper) return;
    if (!variables.has(helper.source))
      variables.set(helper.source, { ...createTemporary(helper.name, 'function'), captured: true });
    setFlags(setVariable(node, variables.get(helper.source)), Flag.Pasted | Flag.Initialised);
    node.name = helper.name;
  });
  for (const [source, variable] of variables) {
    const fn = duplicate(templates.callee(source).node as t.FunctionExpression);
    // Flag the helper as pasted, so that a file's own `Symbol`, say, is renamed and does not shadow the global.
    walk(fn, (node) => void pasted(node));
    program.body.push(pasted({ ...fn, type: 'FunctionDeclaration', id: setFlags(reference(variable), Flag.Binding) }));
  }
}
