import type * as t from '@babel/types';
import { constantOf, type ConstantLookup } from '../analyse/constants';
import { unwrap } from '../ast/nodes';
import { alwaysJumps } from '../ast/statements';
import { eachChild, fieldsOf } from '../ast/walk';

/** A test with a known outcome, and the code that this makes dead. */
export interface DecidedBranch {
  test: t.Node;
  dead: t.Node[];
}

/** Finds the code that is dead given the values that `lookUp` knows, whether we or a bundler will remove it. */
export function findDecidedBranches(program: t.Program, lookUp: ConstantLookup): DecidedBranch[] {
  const truthOf = (expression: t.Node): boolean | undefined => {
    const node = unwrap(expression);
    if (node.type === 'UnaryExpression' && node.operator === '!') {
      const truth = truthOf(node.argument);
      return truth === undefined ? undefined : !truth;
    }
    if (node.type !== 'LogicalExpression' || node.operator === '??') {
      const constant = constantOf(node, lookUp);
      return constant && Boolean(constant.value);
    }
    // `verbose && DEBUG` is false whatever `verbose` is.
    const [left, right, decisive] = [truthOf(node.left), truthOf(node.right), node.operator === '||'];
    return left === decisive || right === decisive ? decisive : left === right ? left : undefined;
  };

  const decide = (node: t.Node, following: () => t.Node[]): [t.Node, (t.Node | null | undefined)[]] | undefined => {
    switch (node.type) {
      case 'IfStatement':
      case 'ConditionalExpression': {
        const truth = truthOf(node.test);
        if (truth === undefined) return undefined;
        const [live, dead] = truth ? [node.consequent, node.alternate] : [node.alternate, node.consequent];
        const leaves = node.type === 'IfStatement' && live && alwaysJumps([live as t.Statement]);
        return [node.test, [dead, ...(leaves ? following() : [])]];
      }
      case 'LogicalExpression': {
        const skipsRight =
          node.operator === '??'
            ? (constantOf(node.left, lookUp)?.value ?? null) !== null
            : truthOf(node.left) === (node.operator === '||');
        return skipsRight ? [node.left, [node.right]] : undefined;
      }
      case 'WhileStatement':
        return truthOf(node.test) === false ? [node.test, [node.body]] : undefined;
      case 'SwitchStatement': {
        const subject = constantOf(node.discriminant, lookUp);
        return subject && [node.discriminant, deadCases(node.cases, subject.value, lookUp)];
      }
      default:
        return undefined;
    }
  };

  const found: DecidedBranch[] = [];
  const visit = (parent: t.Node): void =>
    eachChild(parent, (node, key) => {
      const list = fieldsOf(parent)[key];
      const following = (): t.Node[] => (Array.isArray(list) ? (list.slice(list.indexOf(node) + 1) as t.Node[]) : []);
      const [test, dead] = decide(node, following) ?? [];
      if (test) found.push({ test, dead: dead!.filter((each) => !!each) });
      visit(node);
    });
  visit(program);
  return found;
}

/** The cases that `value` can neither jump to nor fall through to. */
function deadCases(cases: t.SwitchCase[], value: unknown, lookUp: ConstantLookup): t.SwitchCase[] {
  const labels = cases.map(({ test }) => test && constantOf(test, lookUp));
  const match = labels.findIndex((label) => label && label.value === value);
  let fallsIn = false;
  return cases.filter(({ test, consequent }, index) => {
    const mayJumpHere = match < 0 ? !labels[index] : index === match || (index < match && !!test && !labels[index]);
    const isLive = mayJumpHere || fallsIn;
    fallsIn = isLive && !alwaysJumps(consequent);
    return !isLive;
  });
}
