import path from 'node:path';
import { optionError } from '@inline/core';
import {
  createResolve,
  currentVersion,
  isRelative,
  realPath,
  relativeSpecifier,
  scanKind,
  type ScannedKind,
} from '@inline/core/sources';

/** A module, or a module and the path to one of its members. */
export type Provision = string | readonly string[];

const ALIAS = /^(?:@\/|[~#$])|\/.*\.[cm]?[jt]sx?$/;
const IDENTIFIER = /^[A-Za-z_$][\w$]*$/;

/** The option `provide`: it writes the import or `require` that gives a file a provided name. */
export class ProvidedModules {
  private resolve: ReturnType<typeof createResolve> | undefined;

  constructor(
    private readonly provide: Readonly<Record<string, Provision>>,
    private readonly dirname: string,
  ) {}

  get names(): string[] {
    return Object.keys(this.provide);
  }

  files(): string[] {
    const find = (this.resolve ??= createResolve());
    return Object.values(this.provide).flatMap(
      (each) => find([each].flat()[0], path.join(this.dirname, 'unknown.js')).file ?? [],
    );
  }

  /**
   * The statements that declare `local` in a file. There are none for the provided module itself.
   * `spare` is an unused name for a helper import. Without it the file is not an ES module, and gets a `require`.
   */
  declare(
    name: string,
    local: string,
    filename: string | undefined,
    as: { spare?: string; isAssigned?: boolean },
  ): string[] {
    const [module, ...members] = [this.provide[name]].flat();
    const importer = realPath(filename ?? path.join(this.dirname, 'unknown.js'));
    const isPath = isRelative(module) || path.isAbsolute(module);
    const specifier = isPath ? relativeSpecifier(importer, realPath(path.resolve(this.dirname, module))) : module;
    const { file, missing } = (this.resolve ??= createResolve())(specifier, importer);
    if (missing)
      throw optionError('inline-consts', `\`${name}\` in \`provide\` names ${missing}, and there is no such file.`);
    if (file === importer) return [];

    const from = JSON.stringify(specifier);
    const read = (keys: string[]): string =>
      keys.map((key) => (IDENTIFIER.test(key) ? `.${key}` : `[${JSON.stringify(key)}]`)).join('');
    if (as.spare === undefined) return [`var ${local} = require(${from})${read(members)};`];
    const kind = file === undefined ? undefined : scanKind(file, currentVersion(file));
    // Choose between the default export and the namespace at run time if only the bundler can tell: for an alias, or a
    // package with `__esModule`.
    const isUnsure = kind ? kind.setsEsModuleFlag && !isPath : ALIAS.test(specifier);
    if (isUnsure && members.length === 0)
      return [`import * as ${as.spare} from ${from};`, `let ${local} = Object(${as.spare}).default ?? ${as.spare};`];
    const [clause, rest] = importOf(members, kind, isPath);
    if (rest.length === 0 && !as.isAssigned) return [`import ${clause(local)} from ${from};`];
    return [
      `import ${clause(as.spare)} from ${from};`,
      `${as.isAssigned ? 'let' : 'const'} ${local} = ${as.spare}${read(rest)};`,
    ];
  }
}

/** The import clause that gives the same value as webpack's ProvidePlugin, and the members still to be read from it. */
function importOf(
  members: string[],
  kind: ScannedKind | undefined,
  isPath: boolean,
): [(local: string) => string, string[]] {
  const [first, ...rest] = members as (string | undefined)[];
  const asDefault = (local: string): string => local;
  // Use the default import of a CommonJS file, since Node often cannot detect its named exports.
  if (kind && !kind.isModule && !kind.setsEsModuleFlag) return [asDefault, members];
  if (first === 'default') return [asDefault, rest as string[]];
  if (first !== undefined && IDENTIFIER.test(first)) return [(local) => `{ ${first} as ${local} }`, rest as string[]];
  // `$: 'jquery'` means the function, even if the package has an ES build that exports it as the default.
  const meansDefault = !first && !isPath && (kind?.hasDefaultExport ?? true);
  return [meansDefault ? asDefault : (local) => `* as ${local}`, members];
}
