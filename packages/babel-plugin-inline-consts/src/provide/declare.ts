// Declares the names of the option `provide` that a file uses without declaring them.
import type * as t from '@babel/types';
import { STANDS_FOR, type Written } from '@inline/core';
import { isWrittenThrough, programKind, resolve, rootOf, type Resolution } from '@inline/core/analyse';
import {
  contains,
  containsOwn,
  isJsx,
  isMember,
  isWrapper,
  mapChildren,
  nameOf,
  topSurroundings,
  variableOf,
  walk,
  withoutExport,
} from '@inline/core/ast';
import { moduleKindOf } from '@inline/core/sources';
import type { ProvidedModules } from './modules';

/** Returns whether it has declared any. */
export function declareProvided(
  { program }: t.File,
  { filename, text, jsxFactories }: Written,
  modules: ProvidedModules,
  parse: (statement: string) => t.Statement,
): boolean {
  const rootNameOf = (name: string): string => name.split('.')[0];
  const usesFactories = modules.names.some((name) => jsxFactories.includes(name)) && contains(program, isJsx);
  const isFactory = (name: string): boolean => usesFactories && jsxFactories.includes(name);
  const mayOccur = (name: string): boolean => !text || text.includes('\\u') || text.includes(rootNameOf(name));
  const names = modules.names.filter((name) => mayOccur(name) || isFactory(name));
  if (names.length === 0) return false;

  const around = topSurroundings(program, programKind(program).mode);
  const { globals, topLevel } = resolve(program, around, { mayBeScript: false });
  const kind = moduleKindOf(program, filename);
  const isModule = kind === 'module' || (kind === 'unknown' && canBecomeModule(program, globals, names));
  const taken = new Set([...globals.keys(), ...topLevel.keys()]);
  const freeName = (name: string): string => {
    let free = `_${name.replaceAll('.', '_')}`;
    while (taken.has(free) || text?.includes(free)) free += '_';
    taken.add(free);
    return free;
  };

  const added = names.flatMap((name) => {
    const root = globals.get(rootNameOf(name));
    if (!root && (!isFactory(name) || topLevel.has(name))) return [];
    const isMemberName = name.includes('.');
    const local = isMemberName ? freeName(name) : name;
    const as = { spare: isModule ? freeName(name) : undefined, isAssigned: !isMemberName && root?.reassigned };
    const statements = modules.declare(name, local, filename, as).map(parse);
    if (statements.length === 0 || (isMemberName && !replaceMembers(program, name, local))) return [];
    if (!isMemberName) dropAmbient(program, name);
    for (const node of statements) STANDS_FOR.set(declaredBy(node), node === statements.at(-1) ? name : '*module*');
    return statements;
  });
  insert(program, added);
  return added.length > 0;
}

/**
 * Adding an import turns a file into an ES module. That breaks a UMD wrapper, an assignment to an undeclared name and a
 * top-level `this`.
 */
function canBecomeModule(program: t.Program, globals: Resolution['globals'], provided: string[]): boolean {
  return (
    program.sourceType === 'module' &&
    !['require', 'module', 'exports', 'define'].some((name) => globals.has(name)) &&
    ![...globals.values()].some(({ name, reassigned }) => reassigned && !provided.includes(name)) &&
    !containsOwn(program, ({ type }) => type === 'ThisExpression')
  );
}

function declaredBy(node: t.Statement): t.Node {
  return node.type === 'ImportDeclaration'
    ? node.specifiers[0].local
    : (node as t.VariableDeclaration).declarations[0].id;
}

/** Replaces each read of the provided member `name`, such as `window.jQuery`, by `local`. Returns whether there was one. */
function replaceMembers(program: t.Program, name: string, local: string): boolean {
  let found = false;
  const visit = (node: t.Node, written: boolean): t.Node => {
    if (node.type === 'JSXElement' && tagNameOf(node.openingElement.name) === name) {
      found = true;
      for (const tag of [node.openingElement, node.closingElement])
        if (tag) tag.name = { type: 'JSXIdentifier', name: local };
    }
    if (isMember(node) && rootOf(node)?.kind === 'global' && nameOf(node) === name && !written) {
      found = true;
      return { type: 'Identifier', name: local, loc: node.loc };
    }
    mapChildren(node, (child) => visit(child, isWrapper(node) ? written : isWrittenThrough(child, node)));
    return node;
  };
  visit(program, false);
  return found;
}

/** `ui.Button`, if `ui` is a global. */
function tagNameOf(tag: t.JSXOpeningElement['name']): string | undefined {
  if (tag.type !== 'JSXMemberExpression') return variableOf(tag)?.kind === 'global' ? (tag.name as string) : undefined;
  const object = tagNameOf(tag.object);
  return object && `${object}.${tag.property.name}`;
}

/** Removes an ambient declaration such as `declare const $: JQuery;`, which would clash with the real one. */
function dropAmbient(program: t.Program, name: string): void {
  const isNamed = ({ id }: { id?: t.Node | null }): boolean => id?.type === 'Identifier' && id.name === name;
  const stays = (statement: t.Statement): boolean => {
    const node = withoutExport(statement);
    if (node.type === 'VariableDeclaration' && node.declare)
      return (node.declarations = node.declarations.filter((each) => !isNamed(each))).length > 0;
    const isAmbient =
      /^Declare(Variable|Function|Class)$/.test(node.type) ||
      ((node.type === 'ClassDeclaration' || node.type === 'TSDeclareFunction') && node.declare);
    return !isAmbient || !isNamed(node as t.ClassDeclaration);
  };
  walk(program, (node) => {
    if (node.type === 'Program' || node.type === 'BlockStatement' || node.type === 'TSModuleBlock')
      node.body = node.body.filter(stays);
    return node.type !== 'TSModuleDeclaration' || !node.declare;
  });
}

/** As in webpack, provided modules run after those that the file imports, and before its own code. */
function insert(program: t.Program, added: t.Statement[]): void {
  const isRequest = (node: t.Statement): boolean => 'source' in node && !!node.source;
  const { body } = program;
  const [first] = body;
  body.splice(body.findLastIndex(isRequest) + 1, 0, ...added.filter(isRequest));
  body.splice(
    Math.max(
      0,
      body.findIndex((node) => !isRequest(node)),
    ),
    0,
    ...added.filter((node) => !isRequest(node)),
  );
  if (body[0] === first) return;
  // Move a licence or a pragma to the new first statement. Other comments, such as marks, stay where they are.
  const header =
    first.leadingComments?.filter(({ value }) => /^!|@(license|preserve|flow|jsx|ts-nocheck)/.test(value)) ?? [];
  body[0].leadingComments = header;
  first.leadingComments = first.leadingComments?.filter((comment) => !header.includes(comment));
  // The parser also attached `first`'s comments to the last directive, so they would print above the added code.
  for (const directive of program.directives.slice(-1)) directive.trailingComments = null;
}
