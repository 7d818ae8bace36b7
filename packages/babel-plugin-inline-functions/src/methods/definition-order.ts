// May a member be used before the statement that defines it has run? Only if an earlier statement calls some function.
//
//     draw(shape);  function draw(shape) { shape.area(); }  class Square { area() { … } }
import type * as t from '@babel/types';
import { isMovable, runsNoCode } from '@inline/core/analyse';
import {
  contains,
  declaredBy,
  isClass,
  isFunction,
  isGlobal,
  isMember,
  keyOf,
  soleDeclarator,
  unwrap,
  variableRead,
  withoutExport,
  type Variable,
} from '@inline/core/ast';
import { cached } from '@inline/core/sources';
import type { Member, Position } from './model';
import { prototypeHolder, walkUses } from './uses';

/** The index of a function declaration, which is hoisted above all statements. */
const HOISTED = -1;

/** Facts about the statements of one block, by their index. */
interface BlockOrder {
  indexes: Map<t.Node, number>;
  /** For each statement, the last one up to and including it that may call a function of the file, or -1. */
  lastCall: number[];
  /** For each key, the first statement that reads a property with that key. */
  firstRead: Map<string | undefined, number>;
}

export class DefinitionOrder {
  private readonly blocks = new Map<t.Node, BlockOrder>();

  /** Whether a property with the member's key may be read before the member is defined. */
  mayBeUsedEarly({ position, key }: Member): boolean {
    return !position || Math.max(0, this.orderOf(position).firstRead.get(key) ?? Infinity) <= this.lastCallAt(position);
  }

  /** Whether any function of the file may run before the member is defined. */
  mayCodeRunEarly({ position }: Member): boolean {
    return !position || this.lastCallAt(position) >= 0;
  }

  /** Whether the class or object that has the member may call a function of the file while it is being declared. */
  declarationRunsCode({ position, owner, isAssigned }: Member): boolean {
    if (!position || (isAssigned && position !== owner.position)) return false;
    // No code can reach an object literal until it is complete.
    if (owner.node.type === 'ObjectExpression' && soleDeclarator(withoutExport(position.statement))) return false;
    return this.lastCallAt(position) === this.orderOf(position).indexes.get(position.statement);
  }

  /** Whether a hoisted function reads the member's key. On an import cycle, it may run before any statement has. */
  isUsedWhenHoisted({ position, key }: Member): boolean {
    return !!position && this.orderOf(position).firstRead.get(key) === HOISTED;
  }

  private lastCallAt(position: Position): number {
    const { indexes, lastCall } = this.orderOf(position);
    return lastCall[indexes.get(position.statement)!];
  }

  private orderOf({ holder }: Position): BlockOrder {
    return cached(this.blocks, holder, () => {
      const { indexes, lastCall, firstRead }: BlockOrder = { indexes: new Map(), lastCall: [], firstRead: new Map() };
      // The values that have been declared since the last statement that may call a function.
      const intact = new Set<t.Node | undefined>();
      holder.body.forEach((statement, index) => {
        indexes.set(statement, index);
        const mayCall = !callsNoLocalCode(statement, (owner) => intact.has(owner));
        lastCall.push(mayCall ? index : (lastCall.at(-1) ?? -1));
        if (mayCall) intact.clear();
        else for (const { init } of declaredBy(statement)) intact.add(init);
        const time = withoutExport(statement).type === 'FunctionDeclaration' ? HOISTED : index;
        walkUses(statement, (node, use) => {
          if (isMember(node) && use.kind !== 'target')
            firstRead.set(keyOf(node), Math.min(time, firstRead.get(keyOf(node)) ?? time));
        });
      });
      return { indexes, lastCall, firstRead };
    });
  }
}

/** Whether `node` surely calls no function of its own file. It may throw, load other modules and define methods. */
export function callsNoLocalCode(node: t.Node, isIntact?: (owner: t.Class) => boolean): boolean {
  return runsNoCode(node, { mayThrow: true, isHarmless, isIntact });
}

function isHarmless(node: t.Node): boolean {
  switch (node.type) {
    case 'ExpressionStatement':
      return callsNoLocalCode(node.expression);
    case 'CallExpression':
      return isRequire(node);
    case 'VariableDeclarator':
      return isRequire(node.init) && !contains(node.id, runsCodeInPattern);
    case 'AssignmentExpression':
      return definesMethod(node);
    case 'TSEnumDeclaration':
      return !contains(node, mayRunCodeInEnum);
    default:
      return false;
  }
}

function isRequire(node: t.Node | null | undefined): boolean {
  return node?.type === 'CallExpression' && isGlobal(node.callee, 'require') && node.arguments.every(isMovable);
}

/** A default value or a computed key, as in `const { log = createLog() } = require('…')`. */
function runsCodeInPattern(node: t.Node): boolean {
  if (node.type === 'AssignmentPattern') return !callsNoLocalCode(node.right);
  return node.type === 'ObjectProperty' && keyOf(node) === undefined;
}

/** `X.m = function` or `X.prototype.m = function`, where the file declares X. */
function definesMethod({ operator, left, right }: t.AssignmentExpression): boolean {
  if (operator !== '=' || !isMember(left) || left.computed || !isFunction(unwrap(right))) return false;
  const owner = variableRead(prototypeHolder(left.object) ?? left.object);
  return /^(function|class)$/.test(owner?.kind ?? '') && !mayHaveSetter(owner!, keyOf(left));
}

/** Whether a class, or a base class in the same file, may declare a setter for `key`. */
function mayHaveSetter(owner: Variable, key: string | undefined): boolean {
  const isSetter = (node: t.Node): boolean =>
    node.type === 'ClassMethod' && node.kind === 'set' && (keyOf(node) ?? key) === key;
  const chain = new Set<Variable | undefined>([owner]);
  for (const each of chain) {
    const node = each?.init;
    if (!node || !isClass(node)) continue;
    if (node.body.body.some(isSetter)) return true;
    if (node.superClass) chain.add(variableRead(unwrap(node.superClass)));
  }
  return false;
}

/** Matches a call, or a property read that may run a getter. Reading a member of another enum runs none. */
function mayRunCodeInEnum(node: t.Node): boolean {
  if (isMember(node)) return !/^(enum|import|global)$/.test(variableRead(node.object)?.kind ?? '');
  return /(Call|New|TaggedTemplate)Expression$/.test(node.type);
}
