import type * as t from '@babel/types';
import { Flag, hasFlag, setFlags, variableOf } from '../ast/annotations';
import { assign, asTarget, block, declare, sequence, statement } from '../ast/build';
import { replacing, withoutComments } from '../ast/comments';
import { hoistFunctions } from '../ast/hoist-functions';
import { declaredBy, isTiedToBlock } from '../ast/nodes';
import { mapLists } from '../ast/statements';
import type { Variable } from '../ast/variable';
import { walk } from '../ast/walk';

/**
 * Rewrites `var` and function declarations as `let` and `const`, which are fresh each time the pasted body runs.
 *
 *     if (a) { var b = 1; } use(b);    →    let b; if (a) { b = 1; } use(b);
 */
export function localise(body: t.Statement[], parameters: ReadonlySet<Variable>): t.Statement[] {
  const hoisted = new Set<Variable>();

  /** The assignments that take the place of a `var` declaration, unless it can simply become a `let`. */
  const convert = (node: t.Node | null | undefined): t.Expression[] | undefined => {
    if (node?.type !== 'VariableDeclaration' || node.kind !== 'var') return undefined;
    const variables = declaredBy(node);
    if (variables.every(({ blockScoped }) => blockScoped)) {
      node.kind = 'let';
      for (const variable of variables) variable.kind = 'let';
      return undefined;
    }
    for (const variable of variables) if (!parameters.has(variable)) hoisted.add(variable);
    return node.declarations.flatMap(({ id, init }) => (init ? assign(id, init) : []));
  };

  const localiseStatement = (node: t.Statement): t.Statement[] => {
    if (node.type === 'ForStatement') {
      const assignments = convert(node.init);
      if (assignments) node.init = assignments.length > 0 ? sequence(assignments) : null;
    } else if (node.type === 'ForInStatement' || node.type === 'ForOfStatement') {
      if (convert(node.left))
        node.left = asTarget((node.left as t.VariableDeclaration).declarations[0].id) as t.ForXStatement['left'];
    }
    const assignments = convert(node);
    if (assignments) return replacing(node, assignments.map(statement));
    if (node.type !== 'VariableDeclaration' || node.declarations.length === 1) return [node];
    const split = node.declarations.map((each) => ({ ...withoutComments(node), declarations: [each] }));
    return replacing(node, split);
  };

  const statements = mapLists(body, (list) => hoistFunctions(list, () => true).flatMap(localiseStatement));
  if (hoisted.size > 0) initialiseFromStart(statements, hoisted);
  const all = [...[...hoisted].map((variable) => declare(variable)), ...statements];
  // Keep a block around statements such as `using`, so that the resource is disposed of where the function ended.
  return all.some(isTiedToBlock) ? [block(all)] : all;
}

function initialiseFromStart(statements: t.Statement[], hoisted: Set<Variable>): void {
  for (const variable of hoisted)
    Object.assign(variable, { kind: 'let', reassigned: true, readEarly: false, valueType: undefined });
  for (const each of statements) {
    walk(each, (node) => {
      if (hoisted.has(variableOf(node)!) && !hasFlag(node, Flag.Binding)) setFlags(node, Flag.Initialised);
    });
  }
}
