// Evaluates the `filter` of another plugin's hook as Rollup, Rolldown and Vite do. None of them exports that code.
import path from 'node:path';

type Pattern = string | RegExp;
type Patterns = Pattern | Pattern[];
type Selection = Patterns | { include?: Patterns; exclude?: Patterns };

/** One of Rolldown's composable filters. */
interface Expression {
  kind: string;
  expr: Expression;
  args: Expression[];
  pattern: Pattern;
}

export type Filter = { id?: Selection; code?: Selection; moduleType?: Selection } | Expression[];

export interface Module {
  id: string;
  code?: string;
  moduleType?: string;
}

/** Whether the module passes the filter. A condition on `code` or `moduleType` passes if that is not known yet. */
export function passes(filter: Filter | undefined, module: Module): boolean {
  if (Array.isArray(filter)) {
    if (module.code === undefined && JSON.stringify(filter).match(/"kind":"(code|moduleType)"/)) return true;
    const first = filter.find(({ expr }) => evaluate(expr, module));
    return first ? first.kind === 'include' : filter.every(({ kind }) => kind !== 'include');
  }
  const { id, code, moduleType } = module;
  return (
    isSelected(filter?.id, (pattern) => matchesId(pattern, id)) &&
    (code === undefined || isSelected(filter?.code, (pattern) => isIn(code, pattern))) &&
    (moduleType === undefined || isSelected(filter?.moduleType, (pattern) => pattern === moduleType))
  );
}

function isSelected(selection: Selection = [], matches: (pattern: Pattern) => boolean): boolean {
  const isList = typeof selection === 'string' || selection instanceof RegExp || Array.isArray(selection);
  const { include = [], exclude = [] } = isList ? { include: selection } : selection;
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

/** Unlike `test`, `search` does not change the `lastIndex` of the other plugin's pattern. */
function isIn(text: string, pattern: Pattern): boolean {
  return typeof pattern === 'string' ? text.includes(pattern) : text.search(pattern) >= 0;
}

function evaluate({ kind, expr, args, pattern }: Expression, module: Module): boolean {
  switch (kind) {
    case 'and':
      return args.every((each) => evaluate(each, module));
    case 'or':
      return args.some((each) => evaluate(each, module));
    case 'not':
      return !evaluate(expr, module);
    case 'id':
      return typeof pattern === 'string' ? pattern === module.id : matchesId(pattern, module.id);
    case 'code':
      return isIn(module.code ?? '', pattern);
    case 'moduleType':
      return pattern === module.moduleType;
    default:
      // A condition on the query. A source has no query, so only "has none" is true.
      return (pattern as unknown) === false;
  }
}
