// Finds the property reads of plain data that repeat an earlier one, or that are invariant in their loop.
import type * as t from '@babel/types';
import { addOwnEffects, conversionRunsCode, mustRun, noEffects, onlyReadsData } from '../../analyse/effects';
import { flagsOf, variableOf } from '../../ast/annotations';
import { keyOf } from '../../ast/names';
import { isJump, isLexicalDeclaration, isLoop, isMember, isUsing, isWrapper, unwrap } from '../../ast/nodes';
import { operandsOf } from '../../ast/operands';
import { alwaysJumps, someStatement, statementsOf } from '../../ast/statements';
import type { Variable } from '../../ast/variable';
import { actsAsReference, readSlot } from '../../ast/walk';
import { isBarrier, sideEffectsOf } from './barriers';
import { entryTestOf, HAS_ENTRY_TEST } from './entry-test';
import { ValueNumbers, type Value } from './value-numbers';

/** A read that may throw must not run if its loop does not, so it is only hoisted behind the loop's entry test. */
type Hoisting = 'always' | 'if entered';

export interface Read {
  first: t.MemberExpression;
  repeats: t.Node[];
  /** The statement before which the property can be read into a temporary. For a hoisted read, that is its loop. */
  anchor: t.Statement;
  /** `x` in `const x = p.x`, which makes a temporary needless. */
  holder?: Variable;
  hoisted?: Hoisting;
}

/** A block of code. The reads and null checks recorded in it are valid until the walk leaves it. */
interface Block {
  isOpen: boolean;
}

/** The innermost loop around the walk, if it has no barrier. */
interface Loop {
  /** The loop with its labels. */
  anchor: t.Statement;
  block: Block;
  branchDepth: number;
  written: Set<Variable | undefined>;
  /** How many null checks the walk had passed when it reached the loop. */
  nullChecksBefore: number;
  /** How a read that may throw can be hoisted. Undefined once the iteration may have jumped or thrown before it. */
  ifMayThrow: Hoisting | undefined;
  /** Some read is hoisted behind the entry test. Later reads may depend on it, so they are hoisted there too. */
  needsEntryTest: boolean;
}

/** `assumed` adds to the flags of each node. */
export function findReads(list: t.Statement[], assumed: number, hasTry: boolean): Read[] {
  const finder = new ReadFinder(assumed, hasTry);
  finder.visitList(list);
  return finder.reads.filter(({ repeats, hoisted }) => repeats.length > 0 || hoisted);
}

/** Walks the code in the order of evaluation. */
class ReadFinder {
  readonly reads: Read[] = [];
  private readonly values = new ValueNumbers();
  /** The reads so far, by the key of their value. */
  private readonly available = new Map<string, { read: Read; block: Block; loop: Loop | undefined }>();
  /** The values that are not `null` or `undefined`, since a property has been read from them. */
  private readonly nonNull = new Map<string, { check: number; block: Block }>();
  private nullChecks = 0;
  private block: Block = { isOpen: true };
  private branchDepth = 0;
  /** The current statement, for as long as a read could move in front of it. */
  private anchor: t.Statement | undefined;
  private loop: Loop | undefined;

  constructor(
    private readonly assumed: number,
    private readonly hasTry: boolean,
  ) {}

  visitList(statements: t.Statement[]): void {
    this.inBlock(() => statements.forEach((statement) => this.visitStatement(statement, statement)));
  }

  /** `anchor` is `node` with its labels. */
  private visitStatement(node: t.Statement, anchor: t.Statement): void {
    this.anchor = anchor;
    if (node.type === 'BlockStatement' && node === anchor && !node.body.some(isUsing)) this.visitList(node.body);
    else if (node.type === 'VariableDeclaration' && !isUsing(node))
      for (const each of node.declarations) this.visitDeclarator(each, node);
    else if (node.type === 'ExpressionStatement') this.visitExpression(node.expression, false);
    else if (node.type === 'ReturnStatement' || node.type === 'ThrowStatement') {
      if (node.argument) this.visitExpression(node.argument, false);
    } else if (node.type === 'IfStatement') {
      this.visitExpression(node.test, false);
      const branches = [node.consequent, node.alternate].map(statementsOf);
      for (const branch of branches) this.inBranch(() => this.visitList(branch));
      for (const branch of branches) if (!alwaysJumps(branch)) this.applyEffects(branch);
    } else if (node.type === 'LabeledStatement') {
      const keepsLabel = isLoop(node.body) || node.body.type === 'LabeledStatement';
      this.isolated(() => this.visitStatement(node.body, keepsLabel ? anchor : node.body));
      this.applyEffects([node]);
    } else if (isLoop(node)) this.visitLoop(node, anchor);
    else {
      if (node.type === 'SwitchStatement') this.visitExpression(node.discriminant, false);
      // Apply the statement's effects first: any part of a `switch` or `try` may have run before one of its lists.
      this.applyEffects([node]);
      for (const list of listsOf(node)) this.inBranch(() => this.visitList(list));
    }
    if (this.loop?.ifMayThrow && someStatement([node], (each) => isJump(each) || isLoop(each)))
      this.loop.ifMayThrow = undefined;
  }

  private visitDeclarator({ id, init }: t.VariableDeclarator, { kind }: t.VariableDeclaration): void {
    const value = init && this.visitExpression(init, false, kind === 'const' ? variableOf(id) : undefined);
    if (value && id.type === 'ObjectPattern' && id.properties.length > 0) this.noteNonNull(value);
    this.applyEffects([id]);
  }

  private visitLoop(node: t.Loop, anchor: t.Statement): void {
    this.anchor = undefined;
    const { written, hasBarrier } = sideEffectsOf([node], this.assumed);
    const outer = this.loop;
    this.applyEffects([node]);
    this.inBranch(() => {
      const loop: Loop = {
        anchor,
        block: this.block,
        branchDepth: this.branchDepth,
        written,
        nullChecksBefore: this.nullChecks,
        ifMayThrow: this.canHoistErrorOverInit(node) ? 'always' : undefined,
        needsEntryTest: false,
      };
      this.loop = hasBarrier ? undefined : loop;
      if ('test' in node && node.test && node.type !== 'DoWhileStatement') {
        this.visitExpression(node.test, false);
        if (!HAS_ENTRY_TEST.of(node)) loop.ifMayThrow &&= entryTestOf(node) && 'if entered';
      }
      this.visitList(statementsOf(node.body));
    });
    this.loop = outer;
  }

  /**
   * Whether a read that may throw can move before a `for`'s `init`. Not if that may throw, or writes what a `catch`
   * sees.
   */
  private canHoistErrorOverInit(node: t.Loop): boolean {
    if (node.type !== 'ForStatement') return true;
    if (this.hasTry && !(node.init && isLexicalDeclaration(node.init))) return false;
    return !node.init || !sideEffectsOf([node.init], this.assumed).throws;
  }

  private inBlock(visit: () => void): void {
    const outer = this.block;
    this.block = { isOpen: true };
    visit();
    this.block.isOpen = false;
    this.block = outer;
  }

  /** Visits code and then undoes its effects. The caller applies those that reach the code after it. */
  private isolated(visit: () => void): void {
    const restore = this.values.checkpoint();
    this.inBlock(visit);
    restore();
    this.anchor = undefined;
  }

  private inBranch(visit: () => void): void {
    this.branchDepth++;
    this.isolated(visit);
    this.branchDepth--;
  }

  private visitExpression(node: t.Node, isConditional: boolean, holder?: Variable): Value | undefined {
    if (isWrapper(node)) return this.visitExpression(node.expression, isConditional, holder);
    const operands = operandsOf(node);
    if (!operands) {
      const value = this.values.ofLeaf(node);
      if (!value) this.applyEffects([node]);
      return value;
    }
    const isPlainTemplate = node.type === 'TemplateLiteral' && onlyReadsData(node, flagsOf(node) | this.assumed);
    const values = operands.map((operand) => {
      const child = readSlot(operand);
      const mayBeSkipped = isConditional || operand.conditional;
      const value =
        isMember(unwrap(child)) && isTargetOrCallee(operand.parent, operand.key, child)
          ? this.visitReference(unwrap(child), mayBeSkipped)
          : this.visitExpression(child, mayBeSkipped);
      if (conversionRunsCode(operand.conversion, child) && !isPlainTemplate) this.passBarrier();
      return value;
    });
    if (node.type === 'AssignmentExpression') this.applyEffects([node.left]);
    if (isBarrier(node, this.assumed)) this.passBarrier();
    else if (values.every((value) => value !== undefined)) {
      if (node.type === 'MemberExpression') return this.visitRead(node, values, isConditional, holder);
      if (node.type === 'BinaryExpression') return this.values.ofOperation(node.operator, values);
    }
    return undefined;
  }

  /** `a.b` in `a.b()` or `a.b += 1` cannot be replaced by its value. Only its operands can. */
  private visitReference(member: t.Node, isConditional: boolean): undefined {
    for (const operand of operandsOf(member)!)
      this.visitExpression(readSlot(operand), isConditional || operand.conditional);
    if (isBarrier(member, this.assumed)) this.passBarrier();
  }

  private visitRead(
    node: t.MemberExpression,
    operands: Value[],
    isConditional: boolean,
    holder: Variable | undefined,
  ): Value | undefined {
    // A built-in such as `Math.PI` is not worth a temporary.
    if (!mustRun(addOwnEffects(noEffects(), node))) return undefined;
    const value = this.values.ofOperation(node.computed ? '[]' : `.${keyOf(node)}`, operands);
    const earlier = this.available.get(value.key);
    const { loop } = this;
    if (earlier?.block.isOpen) {
      earlier.read.repeats.push(node);
      return { ...value, staysInLoop: earlier.loop === loop && !earlier.read.hoisted };
    }

    const [object] = operands;
    const hoisted = loop && this.hoistingOf(node, value, object, isConditional, loop);
    if (hoisted) {
      this.addRead(value, { first: node, repeats: [], anchor: loop.anchor, hoisted }, loop.block);
      this.nonNull.set(object.key, { check: 0, block: loop.block });
    } else if (!isConditional) {
      const constant = holder && !holder.reassigned && !holder.readEarly && !holder.pinned ? holder : undefined;
      if (this.anchor || constant)
        this.addRead(value, { first: node, repeats: [], anchor: this.anchor!, holder: constant }, this.block);
      this.noteNonNull(object);
    }
    return { ...value, staysInLoop: !hoisted };
  }

  private addRead({ key }: Value, read: Read, block: Block): void {
    this.reads.push(read);
    this.available.set(key, { read, block, loop: this.loop });
  }

  private hoistingOf(
    node: t.MemberExpression,
    value: Value,
    object: Value,
    isConditional: boolean,
    loop: Loop,
  ): Hoisting | undefined {
    if (value.staysInLoop || value.variables.some((variable) => loop.written.has(variable))) return undefined;
    const checked = this.nonNull.get(object.key);
    // Computing a key can throw, and so can the read of a private name.
    const hasSimpleKey = node.computed
      ? /Identifier|Literal/.test(node.property.type)
      : node.property.type === 'Identifier';
    const cannotThrow = hasSimpleKey && checked?.block.isOpen && checked.check <= loop.nullChecksBefore;
    const runsInEachIteration = !isConditional && this.branchDepth === loop.branchDepth;
    const hoisting = cannotThrow ? 'always' : runsInEachIteration ? loop.ifMayThrow : undefined;
    loop.needsEntryTest ||= hoisting === 'if entered';
    return hoisting && loop.needsEntryTest ? 'if entered' : hoisting;
  }

  private noteNonNull({ key }: Value): void {
    if (!this.nonNull.get(key)?.block.isOpen) this.nonNull.set(key, { check: ++this.nullChecks, block: this.block });
  }

  /** Forgets whatever this code may change, without looking for reads in it. */
  private applyEffects(nodes: t.Node[]): void {
    const { written, hasBarrier, throws } = sideEffectsOf(nodes, this.assumed);
    for (const variable of written) this.values.forgetVariable(variable!);
    if (hasBarrier) this.passBarrier();
    if (written.size > 0 || throws) this.anchor = undefined;
    // Stop hoisting reads that may throw: an earlier error could hide this one, or skip a write that a `catch` sees.
    if (this.loop && (throws || (this.hasTry && written.size > 0))) this.loop.ifMayThrow = undefined;
  }

  private passBarrier(): void {
    this.values.forgetHeap();
    this.anchor = undefined;
  }
}

function isTargetOrCallee(parent: t.Node, key: string, child: t.Node): boolean {
  return (
    actsAsReference(parent, key, child) ||
    parent.type === 'UpdateExpression' ||
    (parent.type === 'AssignmentExpression' && key === 'left')
  );
}

/** The statement lists of a `switch`, a `try` or a block. */
function listsOf(node: t.Statement): t.Statement[][] {
  if (node.type === 'SwitchStatement') return node.cases.map(({ consequent }) => consequent);
  if (node.type === 'TryStatement') return [node.block, node.handler?.body, node.finalizer].map(statementsOf);
  return node.type === 'BlockStatement' ? [node.body] : [];
}
