// Under Metro each read of an import calls `require`, and a getter for each barrel on the way. This caches the result.
//
//     clamp(x)    →    (clamp$ ??= clamp)(x)                    a constant export: cache its value
//     state       →    state$ ? state$.state : readState()      an exported `let`: cache its module
//
// The first read stays where it was, so modules load when they did, with or without Metro's `inlineRequires`.
import type * as t from '@babel/types';
import {
  assign,
  binary,
  call,
  clone,
  conditional,
  createTemporary,
  declaration,
  declarator,
  declare,
  functionDeclaration,
  globalReference,
  ifElse,
  literal,
  member,
  nameOf,
  reference,
  returns,
  statement,
  withoutComments,
  type Variable,
} from '@inline/core/ast';
import { cached, isCycle, isRelative, specifierFor, type Imported, type Imports } from '@inline/core/sources';
import { possibleWorklets } from '@inline/core/steps';
import { replaceImportReads, type ImportRead } from './import-reads';
import { removeRepeatedLoads } from './repeated-loads';

export { KEPT_READ } from './repeated-loads';

/** Rewrites one read of an import to go through its cache. */
type CachedRead = (node: t.Expression) => t.Expression;

export function cacheImports(imports: Imports, find: (node: t.Node) => Imported | undefined): void {
  const { program, toolchain, resolution } = imports.engine;
  const { file, sources } = imports.importer;
  removeRepeatedLoads(program);
  const caches: Variable[] = [];
  const readers: t.Statement[] = [];
  const cachedReads = new Map<string, CachedRead | undefined>();

  const cacheFor = (name: string): Variable => {
    caches.push(topLevel(`${name}$`, 'var'));
    return caches.at(-1)!;
  };
  const createCachedRead = ({ node, foreign: { variable, origin } }: ImportRead): CachedRead | undefined => {
    const name =
      node.type === 'Identifier' ? node.name : (/[\w$]+$/.exec(nameOf(node))?.[0].replace(/^\d/, '_$&') ?? 'member');
    if (!variable.reassigned) {
      const cache = cacheFor(name);
      return (read) => ({ ...assign(cache, read), operator: '??=' });
    }
    const specifier = specifierFor(file, origin.via, sources.graph);
    // A package may give `require` another file than `import`.
    if (specifier === undefined || !isRelative(specifier) || resolution.topLevel.has('require')) return undefined;
    const [cache, reader] = [cacheFor(name), topLevel(`read${name[0].toUpperCase()}${name.slice(1)}`, 'function')];
    readers.push(declareReader(reader, cache, node, specifier));
    return () =>
      conditional(reference(cache), member(reference(cache), origin.name as string), call(reference(reader), []));
  };

  const replace = (read: ImportRead): t.Expression | undefined => {
    const { node, isInFunction, obstacle, foreign, entry } = read;
    if (!isInFunction || (obstacle && !isCycle(obstacle))) return undefined;
    // Two imports of one variable may load different modules, so each has its own cache.
    const key = `${entry.file}\0${nameOf(node)}\0${foreign.origin.source.file}\0${foreign.variable.name}`;
    return cached(cachedReads, key, () => createCachedRead(read))?.(withoutComments(node));
  };
  replaceImportReads(program, find, replace, toolchain.worklets ? possibleWorklets(program) : undefined);
  // `var` and `function` are hoisted: an import cycle may call a function before this file has run.
  if (caches.length > 0)
    program.body.push(
      declaration(
        'var',
        caches.map((cache) => declarator(cache)),
      ),
      ...readers,
    );
}

function topLevel(name: string, kind: 'var' | 'function'): Variable {
  return { ...createTemporary(name, kind), captured: true, removable: true };
}

/**
 * The function that makes the first read. On an import cycle the barrel may not have loaded the defining module yet.
 * The value is then `undefined`, and the module is not cached, since the `require` would load it early.
 */
function declareReader(
  reader: Variable,
  cache: Variable,
  read: t.Expression,
  specifier: string,
): t.FunctionDeclaration {
  const value = createTemporary('value');
  const cacheModule = assign(cache, call(globalReference('require'), [literal(specifier)]));
  return functionDeclaration(reader, [
    declare(value, withoutComments(clone(read))),
    ifElse(binary('!==', reference(value), literal(undefined)), [statement(cacheModule)]),
    returns(reference(value)),
  ]);
}
