// Tree shaking for declaration files. The tools that do this need the compiler API, which TypeScript 7 does not have.
// A module is named by its path under packages/, without an extension: core/src/index.
const fs = require('node:fs');
const { posix } = require('node:path');
const { parseSync, transformFromAstSync, types: t } = require('@babel/core');
const { paths: WORKSPACES } = require('../../tsconfig.json').compilerOptions;

const NO_CONFIG = { configFile: false, babelrc: false };

class Extraction {
  #modules = new Map();
  #kept = new Set();

  /** @param {string} folder Where tsc put the declarations. */
  constructor(folder) {
    this.folder = folder;
  }

  exportsOf(module) {
    return this.#load(module).flatMap((node) => this.#exportedBy(module, node));
  }

  /** Keeps an export and everything that it refers to. */
  keep(module, name) {
    for (const node of this.#load(module)) {
      if (this.#exportedBy(module, node).includes(name)) this.#keepStatement(module, node, name);
    }
  }

  keepAll(module) {
    const names = [...new Set(this.exportsOf(module))];
    for (const name of names) this.keep(module, name);
    return names;
  }

  keepGlobals(module) {
    for (const node of this.#load(module)) {
      if (t.isTSModuleDeclaration(node) && node.id.name === 'global') this.#keepStatement(module, node);
    }
  }

  /** Yields each module that has something kept, with its text. */
  *print() {
    for (const [module, statements] of this.#modules) {
      const body = statements.filter((node) => this.#kept.has(node)).map((node) => this.#relink(module, node));
      // Without `export {}`, a declaration file exports everything in it.
      const program = t.program([...body, t.exportNamedDeclaration()]);
      if (body.length > 0) yield [module, transformFromAstSync(t.file(program), '', NO_CONFIG).code];
    }
  }

  #keepStatement(module, node, name) {
    const seen = this.#kept.has(node);
    this.#kept.add(node);
    if (t.isExportAllDeclaration(node)) return this.keep(this.#resolve(module, node.source), name);
    if (seen) return;
    if (node.source) {
      const [specifier] = node.specifiers;
      const from = this.#resolve(module, node.source);
      if (specifier.type.includes('Namespace')) return this.keepAll(from);
      return this.keep(
        from,
        t.isImportDefaultSpecifier(specifier) ? 'default' : (specifier.imported ?? specifier.local).name,
      );
    }
    t.traverseFast(node, (inner) => {
      if (t.isTSImportType(inner)) this.#keepImportType(module, inner);
      const used = nameUsedBy(inner);
      for (const other of used ? this.#load(module) : []) {
        if (namesDeclaredBy(other).includes(used)) this.#keepStatement(module, other);
      }
    });
  }

  #keepImportType(module, { argument, qualifier }) {
    const from = this.#resolve(module, argument);
    if (qualifier) this.keep(from, leftmost(qualifier));
    else this.keepAll(from);
  }

  #exportedBy(module, node) {
    if (t.isExportDefaultDeclaration(node)) return ['default'];
    if (t.isExportAllDeclaration(node)) {
      return this.exportsOf(this.#resolve(module, node.source)).filter((name) => name !== 'default');
    }
    if (!t.isExportNamedDeclaration(node)) return [];
    return node.declaration ? namesDeclaredBy(node) : node.specifiers.map((each) => each.exported.name);
  }

  /** The statement, with relative paths in place of the names of workspaces, which an installed package lacks. */
  #relink(module, statement) {
    const copy = t.cloneNode(statement);
    t.traverseFast(copy, (node) => {
      const source = t.isTSImportType(node) ? node.argument : node.source;
      if (source) source.value = `./${posix.relative(posix.dirname(module), this.#resolve(module, source))}.js`;
    });
    return copy;
  }

  #resolve(module, { value }) {
    if (WORKSPACES[value]) return posix.relative('packages', WORKSPACES[value][0]).replace(/\.ts$/, '');
    if (!value.startsWith('.')) throw new Error(`a public type in ${module} needs ${value}, which users may lack.`);
    const target = posix.join(posix.dirname(module), value).replace(/\.[jt]s$/, '');
    return fs.existsSync(`${this.folder}/${target}.d.ts`) ? target : `${target}/index`;
  }

  #load(module) {
    if (!this.#modules.has(module)) {
      const text = fs.readFileSync(`${this.folder}/${module}.d.ts`, 'utf8');
      const { program } = parseSync(text, { ...NO_CONFIG, parserOpts: { plugins: [['typescript', { dts: true }]] } });
      // A comment between two statements describes the second.
      for (const node of program.body) node.trailingComments = null;
      this.#modules.set(module, program.body.flatMap(oneNameEach));
    }
    return this.#modules.get(module);
  }
}

/** import { a, b } from 'c'  ->  import { a } from 'c'; import { b } from 'c' */
function oneNameEach(node) {
  return node.specifiers?.length > 0 ? node.specifiers.map((each) => ({ ...node, specifiers: [each] })) : [node];
}

function namesDeclaredBy(statement) {
  if (t.isImportDeclaration(statement)) return statement.specifiers.map((each) => each.local.name);
  const node = statement.declaration ?? statement;
  return (node.declarations ?? [node]).flatMap(({ id }) => (id ? [id.name] : []));
}

function nameUsedBy(node) {
  if (t.isTSTypeReference(node)) return leftmost(node.typeName);
  if (t.isTSTypeQuery(node)) return leftmost(node.exprName);
  if (t.isTSExpressionWithTypeArguments(node)) return leftmost(node.expression);
  if (t.isClass(node) && node.superClass) return leftmost(node.superClass);
  if (t.isExportSpecifier(node)) return node.local.name;
  if (t.isExportDefaultDeclaration(node)) return node.declaration.name;
  return node.computed && node.key ? leftmost(node.key) : undefined;
}

function leftmost(node) {
  const inner = node.left ?? node.object;
  return inner ? leftmost(inner) : node.name;
}

module.exports = { Extraction };
