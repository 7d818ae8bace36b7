import type * as t from '@babel/types';
import { isPasted, pasted, variableOf } from './ast/annotations';
import { block, inlinedBody, returns } from './ast/build';
import { inheritComments, passAnnotationDown, replacing, separateComments } from './ast/comments';
import { isFunction, isInlinedBody, isLexicalDeclaration, isLoop, isPattern, isWrapper, unwrap } from './ast/nodes';
import { CALL_SITES } from './ast/site-id';
import { asBody } from './ast/statements';
import { enter, type Surroundings } from './ast/surroundings';
import type { Variable } from './ast/variable';
import { childKeys, contains, fieldsOf, mapKey } from './ast/walk';
import { keepingReverseMapping } from './compilers/enums';
import type { Site } from './expand/site';
import type { Templates } from './expand/templates';
import { withoutCopy } from './generators/collect';
import { place } from './place/place';
import { leavesRoom } from './place/room';
import { discard } from './tidy/discard';
import { fold } from './tidy/fold';
import { shapeOf } from './tidy/shapes';

/** Fuses a loop with the generator that it iterates, if it can. The result replaces the loop and its labels. */
type Fuse = (loop: t.ForOfStatement, labels: Variable[], around: Surroundings) => t.Statement[] | undefined;

const ACCESSES = new Set(['MemberExpression', 'OptionalMemberExpression', 'AssignmentExpression', 'UpdateExpression']);
const MAY_ACT_AS_REFERENCE = new Set(['callee', 'tag', 'argument', 'expression']);
const LIST_OWNERS = new Set(['Program', 'BlockStatement', 'StaticBlock', 'TSModuleBlock']);

/** Walks the code once, innermost first: offers each site, and places the bodies that come back. */
export class Rewriter {
  /** The functions being rewritten, outermost first. */
  readonly active: t.Function[] = [];
  /** How many sites have been replaced. */
  replaced = 0;
  /** How many inlined bodies in the current statement are not placed yet. */
  private waiting = 0;
  readonly started = new Set<t.Node>();
  private readonly ancestors: t.Node[] = [];

  constructor(
    private readonly offer: (site: Site) => t.Expression | undefined,
    private readonly templates: Templates,
    private readonly mayBeScript: boolean,
    private readonly offersAccesses = false,
    private readonly fuse?: Fuse,
  ) {}

  /** A rewriter that inlines nothing, and only folds constants. */
  withoutSites(): Rewriter {
    return new Rewriter(() => undefined, this.templates, this.mayBeScript);
  }

  program(node: t.Program, around: Surroundings): void {
    separateComments(node.directives.at(-1), node.body[0]);
    this.children(node, around, true);
    fold(node);
  }

  /** Rewrites a function in place, once: when the walk reaches it or when a call needs it, whichever is first. */
  function(node: t.Function, around: Surroundings): void {
    if (this.started.has(node)) return;
    this.started.add(node);
    this.active.push(node);
    const inner = enter(around, node, 'body');
    mapKey(node, 'params', (param, key) => this.node(param, key, inner, false));
    if (node.body.type === 'BlockStatement') this.node(node.body, 'body', inner, false);
    else node.body = this.arrowBody(node.body, inner);
    const statements = node.body.type === 'BlockStatement' ? node.body.body : [];
    const last = statements.at(-1);
    if (last?.type === 'ReturnStatement' && isPasted(last) && !last.argument) statements.pop();
    this.active.pop();
  }

  statements(list: t.Statement[], around: Surroundings, isWholeScope = false): t.Statement[] {
    const result: t.Statement[] = [];
    list.forEach((node, index) => {
      separateComments(node, list[index + 1]);
      const statements = this.statement(node, around);
      // At the top of a script, a `let` of ours would be seen by every other script.
      const leaks = this.mayBeScript && !around.outer && isWholeScope && !isLexicalDeclaration(node);
      if (leaks && statements.some(isLexicalDeclaration)) result.push(block(statements));
      else for (const statement of statements) result.push(statement);
    });
    return result;
  }

  private arrowBody(body: t.Expression, around: Surroundings): t.Expression | t.BlockStatement {
    const statements = this.statement({ type: 'ReturnStatement', argument: body, loc: body.loc }, around);
    const [first] = statements;
    if (statements.length === 1 && first.type === 'ReturnStatement' && first.argument)
      return inheritComments(first.argument, first);
    return fold(block(statements)) as t.BlockStatement;
  }

  private statement(node: t.Statement, around: Surroundings, labels: Variable[] = []): t.Statement[] {
    if (node.type === 'LabeledStatement') return this.labelled(node, around, labels);
    const statements = this.simpleStatement(node, around);
    const fused =
      node.type === 'ForOfStatement' && statements.at(-1) === node && this.fuse?.(node, labels.slice(), around);
    if (!fused) return statements;
    this.replaced++;
    labels.length = 0;
    return [...statements.slice(0, -1), ...fused];
  }

  private simpleStatement(node: t.Statement, around: Surroundings): t.Statement[] {
    const [waiting, replaced] = [this.waiting, this.replaced];
    const original = node.type === 'ExpressionStatement' ? node.expression : undefined;
    if (original && node.leadingComments) passAnnotationDown(node);
    this.children(node, around, true);
    if (this.waiting > waiting) {
      this.waiting = waiting;
      const { activation } = around;
      return place(node, this.templates, !(isFunction(activation) && activation.async && activation.generator));
    }
    if (node.type !== 'ExpressionStatement') return [fold(node) as t.Statement];
    // The statement may have lost its effect, by inlining or by a constant: `false && check();`
    if (this.replaced === replaced && (isPasted(node) || !isPasted(node.expression))) return [node];
    const choosesOrWasReplaced =
      node.expression !== original || isPasted(original) || /^(Logical|Conditional)/.test(original.type);
    return choosesOrWasReplaced ? replacing(node, discard(pasted(node.expression))) : [node];
  }

  /**
   * Keeps the label on the loop itself, after any statements hoisted from the loop's head, as `continue` requires. If
   * the loop is fused with a generator, the fused code gets the labels and `labels` is emptied.
   */
  private labelled(node: t.LabeledStatement, around: Surroundings, labels: Variable[]): t.Statement[] {
    const labelsLoop = (statement: t.Statement | undefined): boolean =>
      statement !== undefined &&
      (isLoop(statement) || (statement.type === 'LabeledStatement' && labelsLoop(statement.body)));
    const wasLoop = labelsLoop(node.body);
    labels.push(variableOf(node.label)!);
    const statements = this.statement(node.body, around, labels);
    if (labels.length === 0) return replacing(node, statements);
    if (statements[0] === node.body && statements.length === 1) return [node];
    node.body = wasLoop && labelsLoop(statements.at(-1)) ? statements.pop()! : asBody(statements.splice(0));
    return replacing(node, [...statements, node]);
  }

  private node(node: t.Node, key: string, around: Surroundings, room: boolean): t.Node {
    // The statements of a `do` expression give its value, so none can be added.
    if (node.type === 'Identifier' || node.type === 'DoExpression') return node;
    const before = this.replaced;
    const wrapped = isWrapper(node) ? node.expression : undefined;
    if (node.leadingComments) passAnnotationDown(node);
    if (node.type === 'TSEnumMember') keepingReverseMapping(node, () => this.children(node, around, room));
    else this.children(node, around, room);
    // Drop a cast around inlined code, so that later steps see the new callee in `(pick() as Handler)(event)`.
    if (isWrapper(node) && this.replaced > before && (node.expression !== wrapped || MAY_ACT_AS_REFERENCE.has(key)))
      return inheritComments(node.expression, node);
    if (room) this.exposeLiteral(node);
    const folded = fold(this.replaced > before ? withoutCopy(node) : node, key);
    const isSite =
      CALL_SITES.has(folded.type) ||
      (folded.type === 'YieldExpression' && folded.delegate) ||
      (this.offersAccesses && ACCESSES.has(folded.type));
    const replacement = isSite
      ? this.offer({ node: folded as Site['node'], around, room, ancestors: this.ancestors })
      : undefined;
    if (!replacement) return folded;
    this.replaced++;
    if (isInlinedBody(replacement)) this.waiting++;
    return replacement;
  }

  private children(node: t.Node, around: Surroundings, room: boolean): void {
    const fields = fieldsOf(node);
    this.ancestors.push(node);
    for (const key of childKeys(node)) {
      if (isFunction(node) && (key === 'params' || key === 'body')) {
        this.function(node, around);
      } else if (fields[key]) {
        const inner = enter(around, node, key);
        if (holdsList(node, key))
          fields[key] = this.statements(fields[key] as t.Statement[], inner, node.type !== 'SwitchCase');
        else if (holdsBody(node, key)) fields[key] = this.body(fields[key] as t.Statement, inner);
        else {
          const hasRoom = room && leavesRoom(node, key);
          mapKey(node, key, (child) => this.node(child, key, inner, hasRoom));
        }
      }
    }
    this.ancestors.pop();
  }

  private body(node: t.Statement, around: Surroundings): t.Statement {
    const statements = this.statement(node, around);
    return statements.length === 1 && statements[0] === node ? node : asBody(statements);
  }

  /** Wraps the pasted literal in `const [q, r] = [a, b]` as an inlined body, so that placing and tidying split it. */
  private exposeLiteral(node: t.Node): void {
    const [pattern, key] =
      node.type === 'VariableDeclarator'
        ? [node.id, 'init']
        : node.type === 'AssignmentExpression'
          ? [node.left, 'right']
          : [];
    const value = pattern && isPattern(pattern) ? (fieldsOf(node)[key!] as t.Expression | null) : null;
    if (!value || !isPasted(unwrap(value)) || !shapeOf(value) || contains(value, isInlinedBody)) return;
    fieldsOf(node)[key!] = inlinedBody([returns(value)]);
    this.waiting++;
  }
}

function holdsList(node: t.Node, key: string): boolean {
  return key === 'body' ? LIST_OWNERS.has(node.type) : key === 'consequent' && node.type === 'SwitchCase';
}

function holdsBody(node: t.Node, key: string): boolean {
  return node.type === 'IfStatement'
    ? key !== 'test'
    : key === 'body' && (isLoop(node) || node.type === 'WithStatement');
}
