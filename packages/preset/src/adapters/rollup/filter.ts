// The `filter` of another plugin's hook, as Rollup, Rolldown and Vite read it. None of them offers its own.
import path from 'node:path';

type Pattern = string | RegExp;
type Patterns = Pattern | Pattern[];
type Choice = Patterns | { include?: Patterns; exclude?: Patterns };

/** One of Rolldown's composable filters. */
interface Expression {
  kind: string;
  expr: Expression;
  args: Expression[];
  pattern: Pattern;
}

export type Filter = { id?: Choice; code?: Choice; moduleType?: Choice } | Expression[];

export interface Module {
  id: string;
  code?: string;
  moduleType?: string;
}

/** What is not known of a module lets it pass. */
export function passes(filter: Filter | undefined, module: Module): boolean {
  if (Array.isArray(filter)) {
    if (module.code === undefined && JSON.stringify(filter).match(/"kind":"(code|moduleType)"/)) return true;
    const first = filter.find(({ expr }) => holds(expr, module));
    return first ? first.kind === 'include' : filter.every(({ kind }) => kind !== 'include');
  }
  const { id, code, moduleType } = module;
  return (
    chooses(filter?.id, (pattern) => matchesId(pattern, id)) &&
    (code === undefined || chooses(filter?.code, (pattern) => isIn(code, pattern))) &&
    (moduleType === undefined || chooses(filter?.moduleType, (pattern) => pattern === moduleType))
  );
}

function chooses(choice: Choice = [], matches: (pattern: Pattern) => boolean): boolean {
  const isList = typeof choice === 'string' || choice instanceof RegExp || Array.isArray(choice);
  const { include = [], exclude = [] } = isList ? { include: choice } : choice;
  const included = [include].flat();
  return ![exclude].flat().some(matches) && (included.length === 0 || included.some(matches));
}

function matchesId(pattern: Pattern, id: string): boolean {
  const slashed = (file: string): string => file.replaceAll(path.sep, '/');
  if (typeof pattern !== 'string') return isIn(slashed(id), pattern);
  const glob = pattern.startsWith('**') || path.isAbsolute(pattern) ? pattern : path.resolve(pattern);
  const picomatch = require('picomatch') as { isMatch(file: string, glob: string, options: object): boolean };
  return picomatch.isMatch(slashed(id), slashed(glob), { dot: true });
}

/** `search` leaves alone the `lastIndex` of a pattern that is not ours. */
function isIn(text: string, pattern: Pattern): boolean {
  return typeof pattern === 'string' ? text.includes(pattern) : text.search(pattern) >= 0;
}

function holds({ kind, expr, args, pattern }: Expression, module: Module): boolean {
  switch (kind) {
    case 'and':
      return args.every((each) => holds(each, module));
    case 'or':
      return args.some((each) => holds(each, module));
    case 'not':
      return !holds(expr, module);
    case 'id':
      return typeof pattern === 'string' ? pattern === module.id : matchesId(pattern, module.id);
    case 'code':
      return isIn(module.code ?? '', pattern);
    case 'moduleType':
      return pattern === module.moduleType;
    default:
      // A query, which a source never has.
      return (pattern as unknown) === false;
  }
}
