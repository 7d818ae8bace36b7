import type * as t from '@babel/types';
import {
  declaredBy,
  eachChild,
  isFunction,
  isLoop,
  isPasted,
  literal,
  unary,
  variableOf,
  walk,
  type Variable,
} from '@inline/core/ast';
import { cached } from '@inline/core/sources';

/** Inlining may make a `let` of the user's `var`. It will be a `var` again, so it must be named as one. */
export function restoreVars(program: t.Program): void {
  walk(program, (node) => {
    if (node.type !== 'VariableDeclaration' || !isPasted(node)) return;
    for (const variable of declaredBy(node)) if (variable.blockScoped && !variable.pasted) variable.kind = 'var';
  });
}

/**
 * Turns the `let` and `const` of pasted code into `var`. Babel has run already, and Hermes has no block scope unless it
 * is asked. Each pasted variable has a name of its own in its function.
 *
 *     for (…) { let found; … }    →    for (…) { var found = void 0; … }
 */
export function lowerDeclarations(program: t.Program): void {
  const captured = capturedIn(program);
  const isCaptured = (node: t.Statement): boolean =>
    declaredBy(node).some((each) => each.kind !== 'var' && captured.has(each));
  const visit = (node: t.Node, key: string, isInLoop: boolean): void => {
    if (node.type === 'VariableDeclaration' && canBeLowered(node) && !(isInLoop && isCaptured(node))) {
      node.kind = 'var';
      for (const each of isInLoop && key !== 'left' ? node.declarations : [])
        if (!variableOf(each.id)?.isResult) each.init ??= unary('void', literal(0));
    }
    const repeats = (childKey: string): boolean =>
      (isLoop(node) && childKey !== 'init') || (isInLoop && !isFunction(node));
    eachChild(node, (child, childKey) => visit(child, childKey, repeats(childKey)));
  };
  visit(program, '', false);
}

/**
 * The variables that more than one function uses. In a loop, such a one stands for a `let` that Babel left, and must be
 * fresh in each round: the loop variable of a pasted generator, or a field of an object that was taken apart.
 */
function capturedIn(program: t.Program): Set<Variable> {
  const [users, captured] = [new Map<Variable, t.Node>(), new Set<Variable>()];
  const visit = (node: t.Node, user: t.Node): void => {
    const variable = variableOf(node);
    if (variable && cached(users, variable, () => user) !== user) captured.add(variable);
    eachChild(node, (child) => visit(child, isFunction(node) || node.type === 'ClassBody' ? node : user));
  };
  visit(program, program);
  return captured;
}

/** A variable that may be read too early has to throw. Babel left it a `let` too, so the engine knows those. */
function canBeLowered(node: t.VariableDeclaration): boolean {
  // A write to a constant has to throw too.
  const isLexical = node.kind === 'let' || (node.kind === 'const' && !declaredBy(node).some((each) => each.reassigned));
  return isLexical && isPasted(node) && declaredBy(node).every((each) => ownsName(each) && !each.readEarly);
}

/** A declaration that was only rebuilt still declares the user's variable, whose name may be taken outside its block. */
function ownsName({ kind, pasted, pinned }: Variable): boolean {
  return kind === 'var' || (pasted && !pinned);
}
