// The code that a recording build does not count, since a tool that runs later would stumble over the counters.
import type * as t from '@babel/types';
import { inferredName, nameOf } from '../ast/names';
import { isCall, isFunction, isMember, targetsOf, unwrap } from '../ast/nodes';
import { eachChild } from '../ast/walk';
import { FRAMEWORK_PACKAGES, headOf, NUXT_CALL } from '../compilers/framework-calls';
import { calleeName, mayBeCompiledByReact } from '../compilers/react';
import type { Toolchain } from '../compilers/toolchain';

/** A framework takes these out of the client's bundle, with whatever only they use. A counter would be another use. */
const SERVER_EXPORT = /^(loader|action|(unstable_)?middleware|getServerSideProps|getStatic(Props|Paths))$/;
/** Their calls are compiled away, arguments and all. */
const MACRO_PACKAGES = /\bmacros?\b|^(@stylexjs|@vanilla-extract|@linaria|@compiled|@pigment-css|@griffel)\//;
const WORKLETS = /worklet|reanimated|gesture-handler/;
/** Signs that a function may be turned into text, to run in a worker or in a page. */
const SENDS_TEXT = /\bWorker\b|\bBlob\b|\beval\s*:|\bnew Function\b|<script/;
const RUNS_ELSEWHERE =
  /^(evaluate(Handle|All|OnNewDocument)?|\$?\$eval|addInitScript|waitForFunction|execute(Async)?Script)$/;

export interface File {
  filename: string;
  code: string;
  tools: Toolchain;
  /** A package has no routes, whatever it calls its exports. */
  isPackage: boolean;
}

/** The nodes to leave as they are. The program is among them if nothing in the file can be counted. */
export function leftForLaterTools(program: t.Program, { filename, code, tools, isPackage }: File): Set<t.Node> {
  const imports = program.body.filter((node) => node.type === 'ImportDeclaration');
  const isWholeFile =
    tools.runes ||
    /\.(vue|astro)(\?|$)/.test(filename) ||
    (tools.worklets && WORKLETS.test(code)) ||
    imports.some(({ source }) => FRAMEWORK_PACKAGES.test(source.value)) ||
    (!isPackage && program.body.flatMap(exportedNames).some((name) => SERVER_EXPORT.test(name)));
  if (isWholeFile) return new Set([program]);

  const macros = new Set(
    imports.filter(isMacroImport).flatMap(({ specifiers }) => specifiers.map(({ local }) => local.name)),
  );
  const sendsText = SENDS_TEXT.test(code);
  const left = new Set<t.Node>();
  const functions: [name: string, node: t.Node][] = [];
  const sent = new Set<string>();
  const send = (value: t.Node): void => {
    const node = unwrap(value);
    if (isFunction(node)) left.add(node);
    else if (node.type === 'Identifier') sent.add(node.name);
  };
  const visit = (node: t.Node, key: string, parent: t.Node): void => {
    if (isFunction(node)) {
      const name = ('id' in node && node.id?.name) || inferredName(parent, key) || '';
      functions.push([name, node]);
      if (hasOwnCompiler(node) || (tools.reactCompilerFollows && mayBeCompiledByReact(node, name))) left.add(node);
    } else if (isCall(node)) {
      const name = calleeName(node);
      if (macros.has(nameOf(headOf(node))) || (tools.nuxt && NUXT_CALL.test(name))) left.add(node);
      if (RUNS_ELSEWHERE.test(name)) node.arguments.forEach(send);
    }
    if (sendsText) turnedIntoText(node).forEach(send);
    eachChild(node, visit);
  };
  eachChild(program, visit);
  for (const [name, node] of functions) if (sent.has(name)) left.add(node);
  return left;
}

function exportedNames(node: t.Statement): string[] {
  if (node.type !== 'ExportNamedDeclaration') return [];
  const { declaration, specifiers } = node;
  if (declaration?.type === 'VariableDeclaration')
    return declaration.declarations.flatMap(({ id }) => targetsOf(id).map(nameOf));
  return declaration?.type === 'FunctionDeclaration'
    ? [nameOf(declaration.id!)]
    : specifiers.map(({ exported }) => nameOf(exported));
}

function isMacroImport({ source, attributes }: t.ImportDeclaration): boolean {
  return MACRO_PACKAGES.test(source.value) || !!attributes?.some(({ value }) => value.value === 'macro');
}

/** `'use server'`, `'worklet'` and their like. */
function hasOwnCompiler({ body }: t.Function): boolean {
  return (
    body.type === 'BlockStatement' &&
    body.directives.some(({ value }) => /^(worklet|use (?!strict|(no )?memo))/.test(value.value))
  );
}

/** `f` in `f.toString()`, `String(f)`, `'(' + f` and a template. */
function turnedIntoText(node: t.Node): t.Node[] {
  if (node.type === 'TemplateLiteral') return node.expressions;
  if (node.type === 'BinaryExpression')
    return node.operator === '+' && node.left.type === 'StringLiteral' ? [node.right] : [];
  if (!isCall(node)) return [];
  const name = calleeName(node);
  if (name === 'toString' && isMember(node.callee)) return [node.callee.object];
  // Babel lowers a template to `concat`.
  return name === 'String' || name === 'concat' ? node.arguments : [];
}
