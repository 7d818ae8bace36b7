import { currentVersion } from '@inline/core/sources';

export interface ModuleKind {
  /** `lowered` is CommonJS that calls itself `__esModule`, which Node and bundlers import differently. */
  syntax: 'module' | 'lowered' | 'commonjs';
  hasDefault: boolean;
}

const kinds = new WeakMap<object, ModuleKind>();

/** By its tokens, since a package may have any syntax and any size. */
export function kindOf(file: string): ModuleKind {
  const version = currentVersion(file) ?? { text: '' };
  if (!kinds.has(version)) {
    const code = bareCodeOf(version.text);
    const isModule = /(?<![\w$.])export(?: [\w$]| ?[{*])/.test(code);
    const isLowered = /\.__esModule ?=[^=]|[{,] ?__esModule ?:|, ?"__esModule" ?,/.test(code);
    kinds.set(version, {
      syntax: isModule ? 'module' : isLowered ? 'lowered' : 'commonjs',
      hasDefault: /\bexport(?: default\b| ?\* ?as default\b| ?\{(?:[^}]*[ ,])?default ?[,}])/.test(code),
    });
  }
  return kinds.get(version)!;
}

/** Without comments and the contents of literals, and with single spaces. */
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
