// The engine runs after React Compiler, which has by then taken the functions out of each component:
//
//     sumBy(items, (item) => item.value)    →    sumBy(items, _temp)    and, at the top level, `function _temp`
//     sumBy(items, (item) => item[key])     →    let t1; if ($[0] !== key) { t1 = (item) => …; … } else t1 = $[1];
//
// A cached function behaves like a new one, so `t1` is treated as a constant that holds the function assigned to it.
import type * as t from '@babel/types';
import { COMPILER_TEMPORARY, Flag, hasFlag, variableOf } from '../ast/annotations';
import { isNoinlineMark } from '../ast/comments';
import { nameOf } from '../ast/names';
import { declaredBy, isCall, isFunctionLiteral, plainAssignment, soleDeclarator } from '../ast/nodes';
import { statementsOf } from '../ast/statements';
import type { Variable } from '../ast/variable';
import { contains, walk } from '../ast/walk';

export class MemoisedFunctions {
  /** The variables whose function was written as an argument of a call. */
  readonly callbacks = new Set<Variable>();
  /** The variables that React Compiler introduced. */
  private readonly temporaries = new Set<Variable>();
  /** The `$` of `const $ = _c(n)`. */
  private readonly caches = new Set<Variable | undefined>();
  /** The cache checks whose only job is to create one function, with the variable that holds it. */
  private readonly blocks = new Map<t.Node, Variable>();

  constructor(private readonly program: t.Program) {
    walk(program, (node) => {
      if (node.type === 'FunctionDeclaration' && /^_temp\d*$/.test(node.id?.name ?? ''))
        this.addTemporary(variableOf(node.id!)!);
    });
    walk(program, (node) => {
      if (node.type === 'VariableDeclarator') this.readDeclarator(node);
      else if (node.type === 'IfStatement') this.readBlock(node);
    });
    walk(program, (node) => {
      if (hasFlag(node, Flag.Binding) && this.temporaries.has(variableOf(node)!)) COMPILER_TEMPORARY.set(node, true);
      if (!isCall(node)) return;
      for (const variable of node.arguments.map(variableOf)) {
        if (variable && this.temporaries.has(variable) && !variable.init!.leadingComments?.some(isNoinlineMark))
          this.callbacks.add(variable);
      }
    });
  }

  /** Drops the blocks whose function has been pasted wherever it was used. */
  removeUnused(): void {
    const unused = new Set(this.blocks.values());
    const findUses = (root: t.Node, own?: Variable): void =>
      walk(root, (node) => {
        if (node !== root && this.blocks.has(node)) {
          findUses(node, this.blocks.get(node));
          return false;
        }
        if (variableOf(node) !== own && !hasFlag(node, Flag.Binding)) unused.delete(variableOf(node)!);
        return true;
      });
    findUses(this.program);
    const isUnused = (node: t.Node): boolean =>
      unused.has(this.blocks.get(node) ?? variableOf(soleDeclarator(node)?.id ?? node)!);
    walk(this.program, (node) => {
      if (node.type === 'BlockStatement' && node.body.some((each) => this.blocks.has(each)))
        node.body = node.body.filter((each) => !isUnused(each));
    });
  }

  private addTemporary(variable: Variable): void {
    this.temporaries.add(variable);
    variable.removable = variable.kind === 'function';
  }

  private readDeclarator({ id, init }: t.VariableDeclarator): void {
    const variable = variableOf(id);
    if (!variable || !init) return;
    if (isCall(init) && /^_c\d*$/.test(nameOf(init.callee)) && variable.name.startsWith('$')) this.caches.add(variable);
    const source = variableOf(init);
    if (source && this.temporaries.has(source) && !variable.reassigned) variable.init = source.init;
  }

  /** Matches `if ($[0] !== key) { t1 = () => …; $[0] = key; $[1] = t1; } else t1 = $[1];`. */
  private readBlock(node: t.IfStatement): void {
    if (!contains(node.test, (part) => this.isSlot(part))) return;
    const onMiss = statementsOf(node.consequent);
    const restored = statementsOf(node.alternate).map((each) => variableOf(plainAssignment(each)?.left ?? each));
    const local = new Set<Variable | undefined>(onMiss.flatMap(declaredBy));
    for (const statement of onMiss) {
      const { left, right: fn } = plainAssignment(statement) ?? {};
      const variable = left && variableOf(left);
      if (!variable || !isFunctionLiteral(fn!) || !restored.includes(variable) || variable.writtenElsewhere) continue;
      if (contains(fn, (part) => local.has(variableOf(part))) || writesTo(variable) !== 2) continue;
      Object.assign(variable, { init: fn, reassigned: false, valueType: 'function' });
      if (/^t\d+$/.test(variable.name)) this.addTemporary(variable);
      if (onMiss.every((each) => each === statement || this.isSlot(plainAssignment(each)?.left)))
        this.blocks.set(node, variable);
    }
  }

  private isSlot(node: t.Node | undefined): boolean {
    return node?.type === 'MemberExpression' && this.caches.has(variableOf(node.object));
  }
}

/** Counts the assignments to a variable, including an initialiser. */
function writesTo(variable: Variable): number {
  let count = variable.init ? 1 : 0;
  walk(variable.home!.scope, (node) => {
    if (variableOf(node) === variable && hasFlag(node, Flag.Write)) count++;
  });
  return count;
}
