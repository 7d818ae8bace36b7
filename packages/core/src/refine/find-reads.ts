// Finds the property reads of plain data that give what an earlier one gave, or the same in each round of a loop.
import type * as t from '@babel/types';
import { constantOf, isLiteral } from '../analyse/constants';
import { addOwnEffects, conversionRunsCode, mustRun, noEffects, onlyReadsData } from '../analyse/effects';
import { Flag, flagsOf, hasFlag, variableOf } from '../ast/annotations';
import { keyOf } from '../ast/names';
import { isFunction, isJump, isLexicalDeclaration, isLoop, isMember, isUsing, isWrapper, unwrap } from '../ast/nodes';
import { operandsOf } from '../ast/operands';
import { alwaysJumps, someStatement, statementsOf } from '../ast/statements';
import type { Variable } from '../ast/variable';
import { actsAsReference, eachChild, readSlot } from '../ast/walk';
import { ENTERED, entryTestOf } from './entry-test';

export interface Read {
  first: t.MemberExpression;
  repeats: t.Node[];
  /** The statement before which it can be read. */
  anchor: t.Statement;
  /** The constant that it is read into anyway. */
  holder?: Variable;
  /** Out of the loop that is its anchor: at once, or only if that is entered, since it may throw. */
  hoisted?: 'always' | 'if entered';
}

interface Scope {
  isOpen: boolean;
}

/** Equal texts mean equal values. */
interface Value {
  text: string;
  variables: Variable[];
  /** Part of it is read inside the loop, so no more of it can be read before. */
  staysInRound?: boolean;
}

interface Round {
  loop: t.Loop;
  anchor: t.Statement;
  scope: Scope;
  written: Set<Variable | undefined>;
  /** What is known to be no `null` before the loop has this number or less. */
  start: number;
  /** Set while all that has run in the round surely runs, and could not be told from not having run. */
  leading: Read['hoisted'];
  depth: number;
  isWrapped: boolean;
}

/** `assumed` adds to the flags of each node. */
export function findReads(list: t.Statement[], assumed: number, hasTry: boolean): Read[] {
  const finder = new Finder(assumed, hasTry);
  finder.list(list);
  return finder.reads.filter(({ repeats, hoisted }) => repeats.length > 0 || hoisted);
}

class Finder {
  readonly reads: Read[] = [];
  private readonly available = new Map<string, { read: Read; scope: Scope; round: Round | undefined }>();
  private readonly objects = new Map<string, { since: number; scope: Scope }>();
  private readonly versions = new Map<Variable, number>();
  private readonly undo: [Variable, number][] = [];
  private clock = 0;
  /** Changes whenever a write or unknown code may have run. */
  private epoch = 0;
  private scope: Scope = { isOpen: true };
  /** How many branches deep the walk is. */
  private depth = 0;
  /** Set while a read could still move in front of its statement. */
  private anchor: t.Statement | undefined;
  private round: Round | undefined;

  constructor(
    private readonly assumed: number,
    private readonly hasTry: boolean,
  ) {}

  list(statements: t.Statement[]): void {
    const outer = this.scope;
    this.scope = { isOpen: true };
    for (const statement of statements) this.statement(statement, statement);
    this.scope.isOpen = false;
    this.scope = outer;
  }

  /** `anchor` is `node` with its labels. */
  private statement(node: t.Statement, anchor: t.Statement): void {
    this.anchor = anchor;
    if (node.type === 'BlockStatement' && node === anchor && !node.body.some(isUsing)) this.list(node.body);
    else if (node.type === 'VariableDeclaration' && !isUsing(node))
      for (const each of node.declarations) this.declarator(each, node);
    else if (node.type === 'ExpressionStatement') this.expression(node.expression, false);
    else if (node.type === 'ReturnStatement' || node.type === 'ThrowStatement') {
      if (node.argument) this.expression(node.argument, false);
    } else if (node.type === 'IfStatement') {
      this.expression(node.test, false);
      const branches = [node.consequent, node.alternate].map(statementsOf);
      for (const branch of branches) this.branch(() => this.list(branch));
      for (const branch of branches) if (!alwaysJumps(branch)) this.pass(...branch);
    } else if (node.type === 'LabeledStatement') {
      this.branch(
        () =>
          this.statement(node.body, isLoop(node.body) || node.body.type === 'LabeledStatement' ? anchor : node.body),
        true,
      );
      this.pass(node);
    } else if (isLoop(node)) this.loop(node, anchor);
    else {
      if (node.type === 'SwitchStatement') this.expression(node.discriminant, false);
      this.pass(node);
      for (const part of partsOf(node)) this.branch(() => this.list(part));
    }
    if (this.round?.leading && someStatement([node], (each) => isJump(each) || isLoop(each)))
      this.round.leading = undefined;
  }

  private declarator({ id, init }: t.VariableDeclarator, declaration: t.VariableDeclaration): void {
    const value = init && this.expression(init, false, declaration.kind === 'const' ? variableOf(id) : undefined);
    if (value && id.type === 'ObjectPattern' && id.properties.length > 0) this.noteObject(value);
    this.pass(id);
  }

  private loop(loop: t.Loop, anchor: t.Statement): void {
    this.anchor = undefined;
    const { written, disturbs } = this.survey([loop]);
    const [outer, start] = [this.round, this.clock];
    this.pass(loop);
    this.branch(() => {
      const leading =
        loop.type === 'ForStatement' && this.hasTry && !(loop.init && isLexicalDeclaration(loop.init))
          ? undefined
          : 'always';
      const round: Round = {
        loop,
        anchor,
        scope: this.scope,
        written,
        start,
        leading,
        depth: this.depth,
        isWrapped: false,
      };
      this.round = disturbs ? undefined : round;
      if (loop.type === 'ForStatement' && loop.init && this.survey([loop.init]).throws) round.leading = undefined;
      if ('test' in loop && loop.test && loop.type !== 'DoWhileStatement') {
        this.expression(loop.test, false);
        if (!ENTERED.of(loop)) round.leading &&= entryTestOf(loop) && 'if entered';
      }
      this.list(statementsOf(loop.body));
    });
    this.round = outer;
  }

  /** What happens in it is forgotten. The caller passes over those branches that come to an end. */
  private branch(visit: () => void, isTaken = false): void {
    const [epoch, mark, outer] = [this.epoch, this.undo.length, this.scope];
    this.scope = { isOpen: true };
    this.depth += Number(!isTaken);
    visit();
    this.depth -= Number(!isTaken);
    this.scope.isOpen = false;
    Object.assign(this, { epoch, scope: outer, anchor: undefined });
    for (const [variable, version] of this.undo.splice(mark).reverse()) this.versions.set(variable, version);
  }

  private expression(node: t.Node, isConditional: boolean, holder?: Variable): Value | undefined {
    if (isWrapper(node)) return this.expression(node.expression, isConditional, holder);
    const operands = operandsOf(node);
    if (!operands) {
      const value = this.valueOf(node);
      if (!value) this.pass(node);
      return value;
    }
    const values = operands.map((operand) => {
      const child = readSlot(operand);
      const sometimes = isConditional || operand.conditional;
      const isReference = isMember(unwrap(child)) && isTargetOrCallee(operand.parent, operand.key, child);
      const value = isReference ? this.reference(unwrap(child), sometimes) : this.expression(child, sometimes);
      if (conversionRunsCode(operand.conversion, child) && !this.isPlain(node)) this.disturb();
      return value;
    });
    if (node.type === 'AssignmentExpression') this.pass(node.left);
    if (this.runsCode(node)) this.disturb();
    else if (node.type === 'MemberExpression' && values.every(Boolean))
      return this.read(node, values as Value[], isConditional, holder);
    else if (node.type === 'BinaryExpression' && values.every(Boolean))
      return combined(node.operator, values as Value[], this.epoch);
    return undefined;
  }

  private reference(member: t.Node, isConditional: boolean): undefined {
    for (const operand of operandsOf(member)!) this.expression(readSlot(operand), isConditional || operand.conditional);
    if (this.runsCode(member)) this.disturb();
  }

  private read(
    node: t.MemberExpression,
    parts: Value[],
    isConditional: boolean,
    holder: Variable | undefined,
  ): Value | undefined {
    // What is known without a read, such as `Math.PI`.
    if (!mustRun(addOwnEffects(noEffects(), node))) return undefined;
    const value = combined(node.computed ? '[]' : `.${keyOf(node)}`, parts, this.epoch);
    const earlier = this.available.get(value.text);
    const { round } = this;
    if (earlier?.scope.isOpen) {
      earlier.read.repeats.push(node);
      return { ...value, staysInRound: earlier.round === round && !earlier.read.hoisted };
    }

    const hoisted = round && this.hoisting(round, node, value, parts[0], isConditional);
    const isHeld = holder && !holder.reassigned && !holder.readEarly && !holder.pinned;
    const anchor = hoisted ? round.anchor : this.anchor;
    if (hoisted || (!isConditional && (anchor || isHeld))) {
      const read: Read = {
        first: node,
        repeats: [],
        anchor: anchor!,
        hoisted,
        holder: isHeld && !hoisted ? holder : undefined,
      };
      this.reads.push(read);
      this.available.set(value.text, { read, scope: hoisted ? round.scope : this.scope, round });
    }
    if (hoisted) this.objects.set(parts[0].text, { since: 0, scope: round.scope });
    else if (!isConditional) this.noteObject(parts[0]);
    return { ...value, staysInRound: !hoisted };
  }

  private hoisting(
    round: Round,
    node: t.MemberExpression,
    value: Value,
    object: Value,
    isConditional: boolean,
  ): Read['hoisted'] {
    if (value.staysInRound || value.variables.some((variable) => round.written.has(variable))) return undefined;
    const known = this.objects.get(object.text);
    // Its key could throw as it is worked out, and a private name as it is looked for.
    const isSimple = node.computed
      ? /Identifier|Literal/.test(node.property.type)
      : node.property.type === 'Identifier';
    const isSafe = isSimple && known?.scope.isOpen && known.since <= round.start;
    const hoisted = isSafe ? 'always' : !isConditional && this.depth === round.depth ? round.leading : undefined;
    round.isWrapped ||= hoisted === 'if entered';
    return hoisted && round.isWrapped ? 'if entered' : hoisted;
  }

  private noteObject({ text }: Value): void {
    if (!this.objects.get(text)?.scope.isOpen) this.objects.set(text, { since: ++this.clock, scope: this.scope });
  }

  private valueOf(node: t.Node): Value | undefined {
    if (isLiteral(node))
      return {
        text: `${typeof constantOf(node)!.value} ${JSON.stringify(String(constantOf(node)!.value))}`,
        variables: [],
      };
    const { opaque, throws, writes, readsShared } = addOwnEffects(noEffects(), node);
    if (opaque || throws || writes) return undefined;
    if (node.type === 'ThisExpression') return { text: 'this', variables: [] };
    const variable = node.type === 'Identifier' ? variableOf(node) : undefined;
    if (!variable) return undefined;
    if (!this.versions.has(variable)) this.versions.set(variable, ++this.clock);
    return { text: `${this.versions.get(variable)}${readsShared ? `@${this.epoch}` : ''}`, variables: [variable] };
  }

  private isPlain(node: t.Node): boolean {
    return node.type === 'TemplateLiteral' && onlyReadsData(node, flagsOf(node) | this.assumed);
  }

  /** Whether what `node` does by itself may change what a read gives. */
  private runsCode(node: t.Node): boolean {
    const assumed = flagsOf(node) | this.assumed;
    const variable = hasFlag(node, Flag.Write) ? variableOf(node) : undefined;
    // A getter may read it.
    if (variable?.captured || variable?.exported || variable?.kind === 'global' || hasFlag(node, Flag.Dynamic))
      return true;
    // So may `arguments`.
    if (variable?.kind === 'param' && variable.writtenElsewhere) return true;
    if (node.type === 'SpreadElement' || isUsing(node)) return true;
    if (node.type === 'ObjectPattern')
      return (
        !(assumed & Flag.PlainReads) ||
        node.properties.some((each) => each.type !== 'ObjectProperty' || !variableOf(each.value))
      );
    if (node.type === 'ThrowStatement' || node.type === 'TryStatement' || node.type === 'CatchClause') return false;
    return addOwnEffects(noEffects(), node).opaque && !onlyReadsData(node, assumed);
  }

  private survey(nodes: t.Node[]): { written: Set<Variable | undefined>; disturbs: boolean; throws: boolean } {
    const found = { written: new Set<Variable | undefined>(), disturbs: false, throws: false };
    const visit = (node: t.Node): void => {
      if (hasFlag(node, Flag.Write | Flag.Binding)) found.written.add(variableOf(node));
      found.disturbs ||= this.runsCode(node);
      found.throws ||= addOwnEffects(noEffects(), node).throws;
      if (!isFunction(node)) eachChild(node, visit);
      else if ('key' in node) visit(node.key);
      else if (node.type === 'FunctionDeclaration' && node.id) visit(node.id);
    };
    nodes.forEach(visit);
    return found;
  }

  /** Forgets whatever some code may change. */
  private pass(...nodes: t.Node[]): void {
    const { written, disturbs, throws } = this.survey(nodes);
    for (const variable of written) {
      if (!this.versions.has(variable!)) this.versions.set(variable!, ++this.clock);
      this.undo.push([variable!, this.versions.get(variable!)!]);
      this.versions.set(variable!, ++this.clock);
    }
    if (disturbs) this.disturb();
    if (written.size > 0 || throws) this.anchor = undefined;
    // An error that comes sooner must be of the same kind, and find the variables as they would have been.
    if (this.round && (throws || (this.hasTry && written.size > 0))) this.round.leading = undefined;
  }

  private disturb(): void {
    this.epoch = ++this.clock;
    this.anchor = undefined;
  }
}

function combined(operator: string, parts: Value[], epoch: number): Value {
  return {
    text: `(${epoch}${operator} ${parts.map(({ text }) => text).join(' ')})`,
    variables: parts.flatMap(({ variables }) => variables),
    staysInRound: parts.some(({ staysInRound }) => staysInRound),
  };
}

function isTargetOrCallee(parent: t.Node, key: string, child: t.Node): boolean {
  return (
    actsAsReference(parent, key, child) ||
    parent.type === 'UpdateExpression' ||
    (parent.type === 'AssignmentExpression' && key === 'left')
  );
}

/** The lists of a `switch`, a `try` or a block, each of which may start anywhere in the middle of the statement. */
function partsOf(node: t.Statement): t.Statement[][] {
  if (node.type === 'SwitchStatement') return node.cases.map(({ consequent }) => consequent);
  if (node.type === 'TryStatement') return [node.block, node.handler?.body, node.finalizer].map(statementsOf);
  return node.type === 'BlockStatement' ? [node.body] : [];
}
