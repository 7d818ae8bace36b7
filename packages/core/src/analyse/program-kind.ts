// Whether a file is an ES module, CommonJS or a classic script. Babel parses everything as a module by default, so
// `sourceType` alone does not say how the file will run.
import type * as t from '@babel/types';
import { nameOf } from '../ast/names';
import { isMember, isTypeOnly, targetsOf, withoutExport } from '../ast/nodes';
import { hasUseStrict, type Mode } from '../ast/surroundings';
import { contains, containsOwn } from '../ast/walk';

/** `unknown` may be a module, CommonJS or a script: `log(1);` runs as any of them, and a UMD wrapper as two. */
export type ModuleKind = 'module' | 'commonjs' | 'unknown';

/** The evidence in a file's code for its kind. */
export interface ModuleSigns {
  /** `import`, `export`, `import.meta` or a top-level `await`. */
  hasModuleSyntax: boolean;
  /** A `require` or an assignment to `exports` that always runs, and would throw anywhere but in CommonJS. */
  needsCommonJs: boolean;
}

export interface ProgramKind {
  mode: Mode;
  /** It may be loaded as a classic script, whose top-level declarations are shared by the page. */
  mayBeScript: boolean;
}

/** Decides a file's kind from its signs, whether those were read from a tree or from tokens. */
export function moduleKindBy({ hasModuleSyntax, needsCommonJs }: ModuleSigns, filename = ''): ModuleKind {
  if (hasModuleSyntax || /\.m[jt]s$/.test(filename)) return 'module';
  return needsCommonJs || /\.c[jt]s$/.test(filename) ? 'commonjs' : 'unknown';
}

export function moduleKindOf(program: t.Program, filename?: string): ModuleKind {
  const isParsedAsModule = program.sourceType === 'module';
  const isModule = isParsedAsModule && hasModuleSyntax(program);
  const kind = moduleKindBy(
    { hasModuleSyntax: isModule, needsCommonJs: !isModule && needsCommonJs(program) },
    filename,
  );
  // `sourceType: 'script'` overrules the extension.
  return kind === 'module' && !isParsedAsModule ? moduleKindOf(program) : kind;
}

export function programKind(program: t.Program, filename?: string, omitsUseStrict = false): ProgramKind {
  const kind = moduleKindOf(program, filename);
  const isSloppy = !hasUseStrict(program) && (omitsUseStrict || program.sourceType !== 'module');
  const isStrict = kind === 'module' || hasUseStrict(program);
  return { mode: isSloppy ? 'sloppy' : isStrict ? 'strict' : 'unknown', mayBeScript: kind === 'unknown' };
}

export function hasModuleSyntax(program: t.Program): boolean {
  if (program.body.some((node) => /^(Import|Export)/.test(node.type) && !isTypeOnly(node))) return true;
  return containsOwn(program, (node) => isAwait(node) || (node.type === 'MetaProperty' && node.meta.name === 'import'));
}

export function hasTopLevelAwait(program: t.Program): boolean {
  return containsOwn(program, isAwait);
}

/** Whether any code assigns to `module.exports` or `exports.name`. A local variable of such a name counts too. */
export function assignsExports(program: t.Program): boolean {
  return contains(program, (node) => exportsNameAssignedBy(node) !== undefined);
}

/** The names that a top-level statement declares. It needs no scope analysis. */
export function namesDeclaredBy(statement: t.Node): string[] {
  const node = withoutExport(statement);
  if (node.type === 'ImportDeclaration') return node.specifiers.map(({ local }) => local.name);
  const named = node.type === 'VariableDeclaration' ? node.declarations : [node];
  return named.flatMap((each) => ('id' in each && each.id ? targetsOf(each.id) : [])).map(({ name }) => name);
}

/** Whether the top level uses `require`, `module` or `exports`. A name that the file declares does not count. */
function needsCommonJs({ body }: t.Program): boolean {
  const used = body.flatMap((node) => {
    if (node.type === 'ExpressionStatement') return exportsNameAssignedBy(node.expression) ?? [];
    const isRequire = ({ init }: t.VariableDeclarator): boolean =>
      init?.type === 'CallExpression' && nameOf(init.callee) === 'require';
    return node.type === 'VariableDeclaration' && node.declarations.some(isRequire) ? 'require' : [];
  });
  if (used.length === 0) return false;
  const declared = new Set(body.filter((node) => !isTypeOnly(node)).flatMap(namesDeclaredBy));
  return used.some((name) => !declared.has(name));
}

/** `module` for `module.exports = …` and `module.exports.a = …`, and `exports` for `exports.a = …`. */
function exportsNameAssignedBy(node: t.Node): string | undefined {
  if (node.type !== 'AssignmentExpression' || !isMember(node.left)) return undefined;
  const target = [node.left, node.left.object].map(nameOf).find((path) => /^(module\.)?exports$/.test(path));
  return target?.split('.')[0];
}

function isAwait(node: t.Node): boolean {
  return node.type === 'AwaitExpression' || (node.type === 'ForOfStatement' && node.await);
}
