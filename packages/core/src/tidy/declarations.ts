import type * as t from '@babel/types';
import { isLiteral } from '../analyse/constants';
import { setVariable, variableOf } from '../ast/annotations';
import { declare } from '../ast/build';
import { inheritComments } from '../ast/comments';
import { plainAssignment, soleDeclarator, variableRead } from '../ast/nodes';
import type { Variable } from '../ast/variable';
import { mentions, walk } from '../ast/walk';
import type { Region, Usage } from './region';

const LOOK_AHEAD = 16;

const isPlaceholder = (init: t.Expression | null | undefined): boolean => !init || isLiteral(init);

/** `let r; work(); r = 1;` → `work(); let r = 1;` */
export function joinDeclarations(region: Region): boolean {
  if (!region.has(({ isOverwritten }, init) => isOverwritten && isPlaceholder(init))) return false;
  return region.rewriteLists((list) => {
    const joined = new Set<t.Statement>();
    list.forEach((node, index) => {
      const declarator = soleDeclarator(node);
      const variable =
        declarator && isPlaceholder(declarator.init) && (node as t.VariableDeclaration).kind === 'let'
          ? variableOf(declarator.id)
          : undefined;
      if (!variable || region.ownedUsage(variable)?.captured !== false) return;
      const at =
        index + 1 + list.slice(index + 1, index + 1 + LOOK_AHEAD).findIndex((next) => mentions(next, variable));
      const assignment = plainAssignment(list[at]);
      if (!assignment || variableOf(assignment.left) !== variable || mentions(assignment.right, variable)) return;
      list[at] = inheritComments(
        inheritComments({ ...declare(variable, assignment.right), loc: list[at].loc }, list[at]),
        node,
      );
      joined.add(node);
    });
    return joined.size > 0 ? list.filter((node) => !joined.has(node)) : undefined;
  });
}

/**
 * Builds a result directly in the variable that it is copied to.
 *
 *     const result = []; fill(result); const rows = result;    →    const rows = []; fill(rows);
 */
export function mergeResults(region: Region): boolean {
  if (!region.hasCopy) return false;
  const touched = new Set<Variable>();
  return region.rewriteLists((list) => {
    const merged = new Set<t.Statement>();
    const declaredAt = new Map<Variable | undefined, number>();
    list.forEach((node, index) => {
      const declarator = region.sealed.has(node) ? undefined : soleDeclarator(node);
      if (!declarator) return;
      const target = variableOf(declarator.id)!;
      const source = declarator.init ? variableRead(declarator.init) : undefined;
      const [usage, from] = [region.ownedUsage(source), declaredAt.get(source)];
      declaredAt.set(target, index);
      if (
        !source ||
        !usage ||
        from === undefined ||
        touched.has(source) ||
        touched.has(target) ||
        !canMerge(target, usage)
      )
        return;
      const uses = usesIn(list.slice(from, index), source);
      // Give up if `source` is used after the copy. `uses` includes the declaration but not the copy's read, so the
      // totals are equal otherwise.
      if (uses.length !== usage.reads + usage.writes) return;
      for (const use of uses) setVariable(use, target);
      redeclareAs(target, usage, declarator.id as t.Identifier, node as t.VariableDeclaration);
      inheritComments(list[from], node);
      touched.add(source).add(target);
      merged.add(node);
    });
    return merged.size > 0 ? list.filter((node) => !merged.has(node)) : undefined;
  });
}

function canMerge(target: Variable, { captured, writes, inJsxTag }: Usage): boolean {
  if (target.readEarly || target.pinned || inJsxTag || (target.kind !== 'let' && target.kind !== 'const')) return false;
  // A `const` that is assigned must still throw, so it cannot become a `let`.
  if (target.kind === 'const' && target.reassigned) return false;
  return !captured || (writes === 0 && !target.reassigned);
}

function usesIn(statements: t.Statement[], variable: Variable): t.Node[] {
  const uses: t.Node[] = [];
  for (const statement of statements)
    walk(statement, (node) => {
      if (variableOf(node) === variable) uses.push(node);
    });
  return uses;
}

function redeclareAs(
  target: Variable,
  { declarator, declaration, writes, captured }: Usage,
  id: t.Identifier,
  copy: t.VariableDeclaration,
): void {
  declarator!.id = id;
  target.captured ||= captured;
  target.plainArray = false;
  if (writes > 0 || !declarator!.init) Object.assign(target, { kind: 'let', reassigned: true, valueType: undefined });
  declaration!.kind = target.kind === 'let' ? 'let' : copy.kind;
}
