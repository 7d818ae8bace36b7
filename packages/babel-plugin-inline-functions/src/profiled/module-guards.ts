// Guards on a callee's value in an ES module, of which a bundler keeps only what is used. A guard and its copy refer to
// the function and to all that it uses. So the function must be in every bundle that has the call, and must be saved in a
// form that a bundler can drop: by declarations at the top level. If no code runs before it is made, its own variable will do.
//
//     init();  const add = (a, b) => a + b;    →    var add$ = NaN;  init();  const add = (a, b) => a + b;  var add$ = add;
import type * as t from '@babel/types';
import { useNeeded, type Engine, type Skip } from '@inline/core';
import { runsNoCode } from '@inline/core/analyse';
import {
  contains,
  createTemporary,
  declaration,
  declarator,
  declaredBy,
  eachChild,
  Flag,
  globalReference,
  hasFlag,
  isCall,
  isPureAnnotation,
  reference,
  setFlags,
  variableOf,
  type Variable,
} from '@inline/core/ast';
import { cached } from '@inline/core/sources';
import { declaredByPiece, declaresPrivateFunction, mayBeDeadIn, outOfHelpersReach, piecesOf } from '@inline/core/steps';
import { functionOf } from '../functions/local';
import { endOfImports } from '../methods/saved-variables';
import type { Definition, WrittenCall } from './nesting';

/** A top-level statement or declarator, which a bundler keeps or drops whole. */
interface Piece {
  node: t.Node;
  declared: Variable[];
  /** The variables that it uses, and those of them that it uses outside code that a bundler may find dead. */
  all: Set<Variable | undefined>;
  live: Set<Variable | undefined>;
}

export class ModuleGuards {
  /** The variable of each top-level function that is never assigned. */
  private readonly variables = new Map<t.Node | undefined, Variable>();
  private readonly guards = new Map<Variable, Variable>();
  private pieces: Piece[] | undefined;

  constructor(private readonly engine: Engine) {
    for (const variable of engine.program.body.flatMap(declaredBy))
      if (!variable.reassigned && !variable.redeclared) this.variables.set(functionOf(variable), variable);
  }

  has({ node }: Definition): boolean {
    return this.variables.has(node);
  }

  /** Ask before anything is inlined, and only about a function that this `has`. */
  obstacle(call: WrittenCall, { node }: Definition): Skip | undefined {
    const { onImportCycle, uses } = this.engine;
    const variable = this.variables.get(node)!;
    if (onImportCycle) return { code: 'IMPORT_CYCLE', detail: 'one of its imports' };
    // Rollup and frameworks also drop parts of a piece, and then the modules that only those use.
    if (uses.isSplit || uses.matters(node) || !this.isKeptWith(call.node, variable))
      return useNeeded(`a guard would keep \`${variable.name}\`, which a bundler may drop`);
    return outOfHelpersReach(call.around);
  }

  /** A variable that holds the function once it is made. Until then it is NaN, which equals no callee. */
  guardFor({ node }: Definition): Variable {
    const variable = this.variables.get(node)!;
    if (!variable.pinned && (variable.kind === 'function' || this.isSetBeforeAnyCode(variable))) return variable;
    return cached(this.guards, variable, () => ({
      ...createTemporary(`${variable.name}$`, 'var'),
      unnamed: false,
      captured: true,
      removable: true,
      reassigned: true,
      writtenElsewhere: true,
    }));
  }

  /** Writes the declarations. Call it once all is inlined. */
  finish(): void {
    const { body } = this.engine.program;
    for (const [variable, guard] of this.guards) {
      const declare = (value: t.Expression): t.Statement => declaration('var', [declarator(guard, value)]);
      const save = declare(setFlags(reference(variable), Flag.Initialised));
      const isHoisted = variable.kind === 'function';
      if (!isHoisted) body.splice(body.findIndex((each) => declaredBy(each).includes(variable)) + 1, 0, save);
      body.splice(endOfImports(body), 0, isHoisted ? save : declare(globalReference('NaN')));
    }
  }

  private isSetBeforeAnyCode(variable: Variable): boolean {
    const { body } = this.engine.program;
    const end = body.findIndex((each) => declaredBy(each).includes(variable)) + 1;
    return body.slice(0, end).every((each) => runsNoCode(each, { mayThrow: true }));
  }

  /** Whether whatever keeps `call` in a bundle keeps `variable` too. */
  private isKeptWith(call: t.Node, variable: Variable): boolean {
    const pieces = (this.pieces ??= this.engine.program.body.flatMap(piecesOf).map(describe));
    const usersOf = ({ declared }: Piece, kind: 'all' | 'live'): Piece[] =>
      declared.length === 0 ? [] : pieces.filter((piece) => declared.some((each) => piece[kind].has(each)));

    const keepers = new Set(pieces.filter(({ declared }) => declared.includes(variable)));
    for (const keeper of keepers) for (const user of usersOf(keeper, 'live')) keepers.add(user);
    if ([...keepers].some(({ node }) => isAlwaysKept(node))) return true;

    // A private function is only kept for its users. Any other piece may be kept alone.
    const open = new Set(pieces.filter(({ node }) => contains(node, (each) => each === call)));
    for (const piece of open) {
      if (keepers.has(piece)) continue;
      if (!declaresPrivateFunction(piece.node)) return false;
      for (const user of usersOf(piece, 'all')) open.add(user);
    }
    return true;
  }
}

function isAlwaysKept(node: t.Node): boolean {
  return (
    node.type === 'ExpressionStatement' &&
    isCall(node.expression) &&
    ![node, node.expression].some(({ leadingComments }) => leadingComments?.some(isPureAnnotation))
  );
}

function describe(node: t.Node): Piece {
  const piece: Piece = { node, declared: declaredByPiece(node), all: new Set(), live: new Set() };
  const mayBeDead = mayBeDeadIn(node);
  const visit = (each: t.Node, isLive: boolean): void => {
    if (!hasFlag(each, Flag.Binding))
      for (const uses of isLive ? [piece.all, piece.live] : [piece.all]) uses.add(variableOf(each));
    eachChild(each, (child, key) => visit(child, isLive && !mayBeDead(each, key, child)));
  };
  visit(node, true);
  return piece;
}
