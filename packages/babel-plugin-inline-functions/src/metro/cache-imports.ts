// Under Metro each read of an import calls `require`, and a getter for each barrel on the way. Only the first need do so.
//
//     clamp(x)    →    (clamp$ ??= clamp)(x)
//     state       →    state$ ? state$.state : readState()
//
// That first read is where it was, so modules load when they did, with Metro's `inlineRequires` or without.
import type * as t from '@babel/types';
import {
  annotation,
  assign,
  binary,
  block,
  call,
  clone,
  conditional,
  createTemporary,
  declaration,
  declarator,
  declare,
  Flag,
  globalReference,
  ifElse,
  literal,
  member,
  nameOf,
  pasted,
  reference,
  returns,
  setFlags,
  statement,
  type Variable,
} from '@inline/core/ast';
import { isCycle, isRelative, specifierFor, type Imported, type Imports } from '@inline/core/sources';
import { possibleWorklets } from '@inline/core/steps';
import { replaceImportReads, type ImportRead } from './import-reads';

/** On the read of a function that stays before its inlined body, so that its module loads when it did. */
export const KEPT_READ = annotation<true>('keptRead');

type Hold = (node: t.Expression) => t.Expression;

export function holdImports(imports: Imports, find: (node: t.Node) => Imported | undefined): void {
  const { program, toolchain, resolution } = imports.engine;
  const { file, library } = imports.importer;
  const holders: Variable[] = [];
  const readers: t.Statement[] = [];
  const holds = new Map<string, Hold | undefined>();

  const holderFor = (name: string): Variable => {
    holders.push(topLevel(`${name}$`, 'var'));
    return holders.at(-1)!;
  };
  const createHold = ({ node, foreign: { variable, origin } }: ImportRead): Hold | undefined => {
    const name =
      node.type === 'Identifier' ? node.name : (/[\w$]+$/.exec(nameOf(node))?.[0].replace(/^\d/, '_$&') ?? 'member');
    if (!variable.reassigned) {
      const holder = holderFor(name);
      return (read) => ({ ...assign(holder, read), operator: '??=' });
    }
    const specifier = specifierFor(file, origin.via, library.graph);
    // A package may give `require` another file than `import`.
    if (specifier === undefined || !isRelative(specifier) || resolution.topLevel.has('require')) return undefined;
    const [holder, reader] = [holderFor(name), topLevel(`read${name[0].toUpperCase()}${name.slice(1)}`, 'function')];
    readers.push(firstRead(reader, holder, node, specifier));
    return () =>
      conditional(reference(holder), member(reference(holder), origin.name as string), call(reference(reader), []));
  };

  const hold = (read: ImportRead): t.Expression | undefined => {
    const { node, isInFunction, obstacle, foreign, entry } = read;
    if (!isInFunction || (obstacle && !isCycle(obstacle))) return undefined;
    // Two ways to one variable may load different modules.
    const key = `${entry.file}\0${nameOf(node)}\0${foreign.origin.source.file}\0${foreign.variable.name}`;
    if (!holds.has(key)) holds.set(key, createHold(read));
    return holds.get(key)?.({ ...node, leadingComments: null, trailingComments: null });
  };
  replaceImportReads(program, find, hold, toolchain.worklets ? possibleWorklets(program) : undefined);
  // Hoisted, as a cycle may call a function before this file has run.
  if (holders.length > 0)
    program.body.push(
      declaration(
        'var',
        holders.map((holder) => declarator(holder)),
      ),
      ...readers,
    );
}

function topLevel(name: string, kind: 'var' | 'function'): Variable {
  return { ...createTemporary(name, kind), captured: true, removable: true };
}

/** On a cycle, a barrel may not have come to the module yet, and then has nothing under the name. */
function firstRead(reader: Variable, holder: Variable, read: t.Expression, specifier: string): t.FunctionDeclaration {
  const value = createTemporary('value');
  const keep = assign(holder, call(globalReference('require'), [literal(specifier)]));
  return pasted({
    type: 'FunctionDeclaration',
    id: setFlags(reference(reader), Flag.Binding),
    params: [],
    body: block([
      declare(value, { ...clone(read), leadingComments: null, trailingComments: null }),
      ifElse(binary('!==', reference(value), literal(undefined)), [statement(keep)]),
      returns(reference(value)),
    ]),
    generator: false,
    async: false,
  });
}
