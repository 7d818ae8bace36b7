// The module kind of a file that is imported but is no source. It is read from tokens, since a package may have any
// syntax and any size.
import { moduleKindBy } from '../../analyse/program-kind';
import { cached } from '../cached';
import type { FileVersion } from '../staleness/files';

export interface ScannedKind {
  /** Whether the file is an ES module. If not, it is loaded as CommonJS. */
  isModule: boolean;
  /** CommonJS that sets `__esModule`. Bundlers then take its `default` as the default import, and Node does not. */
  setsEsModuleFlag: boolean;
  hasDefaultExport: boolean;
}

/** The forms after `import` or `export` that make no ES module: types, and TypeScript's `import a = require('a')`. */
const NOT_AT_RUN_TIME = String.raw` (?:type(?:of)?(?! from ?"")|interface|declare)(?: [\w$]| ?[{*])| [\w$]+ ?=`;
const MODULE_SYNTAX = new RegExp(
  String.raw`(?<![\w$.])(?:(?:import|export)(?!${NOT_AT_RUN_TIME})(?: [\w$]| ?[{*])|import ?(?:""|\. ?meta\b))`,
);
const SETS_ES_MODULE_FLAG = /\.__esModule ?=[^=]|[{,] ?__esModule ?:|, ?"__esModule" ?,/;
const DEFAULT_EXPORT = /\bexport(?: default\b| ?\* ?as default\b| ?\{(?:[^}]*[ ,])?default ?[,}])/;

const scanned = new WeakMap<FileVersion, ScannedKind>();

/** A file that cannot be read counts as empty. */
export function scanKind(file: string, version: FileVersion = { text: '' }): ScannedKind {
  return cached(scanned, version, () => {
    const code = bareCodeOf(version.text);
    const signs = { hasModuleSyntax: MODULE_SYNTAX.test(code), needsCommonJs: false };
    const isModule = moduleKindBy(signs, file) === 'module';
    return {
      isModule,
      setsEsModuleFlag: !isModule && SETS_ES_MODULE_FLAG.test(code),
      hasDefaultExport: DEFAULT_EXPORT.test(code),
    };
  });
}

/** The code without comments, with `""` for each literal, and with single spaces. */
function bareCodeOf(text: string): string {
  const tokensOf = require('js-tokens') as typeof import('js-tokens');
  let code = '';
  for (const { type, value } of tokensOf(text)) {
    if (type === 'IdentifierName' || type === 'Punctuator') code += value;
    else if (/Comment|Space|Line/.test(type)) code += ' ';
    else code += value.slice(1, -1) === '__esModule' ? '"__esModule"' : '""';
  }
  return code.replaceAll(/ +/g, ' ');
}
