// Makes code count its own calls, for a profile. The recorder's methods are in runtime.ts.
//
//     function step(a) {      function step(a) {
//                               var counters = (r || setUp()).counters[1];
//                               counters.weight++;
//       a.move();               (counters.c0-- > 0 ? a : r.method(0, a, 'move')).move();
//       run(() => 1);           (counters.c1-- > 0 ? run : r.callee(1, run))(r.made(1, () => …));
//     }                       }
import type * as t from '@babel/types';
import { isPasted } from '../ast/annotations';
import * as b from '../ast/build';
import { isPureAnnotation, passAnnotationDown } from '../ast/comments';
import { hashOfText } from '../ast/hash';
import { inferredName, staticKey } from '../ast/names';
import * as is from '../ast/nodes';
import { hasDirective } from '../ast/surroundings';
import { childKeys, mapChildren, mapKey, walk } from '../ast/walk';
import { Counters, type Frame, type Origins } from './counters';
import { exportsLiteral, isReadByTools, namesToKeep, ownNames, ownNamespacesIn } from './untouched';

export interface CountOptions extends Origins {
  parse(source: string): t.Expression;
  /** Nodes that stay as they are, with all that is inside them. */
  untouched?: ReadonlySet<t.Node>;
}

type Site = is.Call | t.NewExpression;

/** `root` is a program, or the function that wraps a module. Returns whether it had anything to count. */
export function countCalls(root: t.Program | t.Function, options: CountOptions): boolean {
  return new CallCounter(root, options).run();
}

class CallCounter {
  private readonly counters: Counters;
  private readonly indexes = new Map<t.Node, number>();
  /** Functions that tell the recorder of themselves when first entered, with the name by which they can. */
  private readonly selfNames = new Map<t.Node, string>();
  private readonly assigned = new Set<string>();
  /** TypeScript would read `a < b, c > (…)` as one call with type arguments, so these must not start with a bracket. */
  private readonly afterAngle = new Set<t.Node>();
  private readonly keptNames: Set<string>;
  private readonly ownNamespaces: Set<string>;

  constructor(
    private readonly root: t.Program | t.Function,
    private readonly options: CountOptions,
  ) {
    let identity = '';
    walk(root, (node) => {
      if (node.type === 'Identifier') identity += node.name;
      if (node.type === 'AssignmentExpression') for (const { name } of is.targetsOf(node.left)) this.assigned.add(name);
    });
    // Scripts share one scope, and a script may be included twice.
    this.counters = new Counters(options, hashOfText(identity));
    this.keptNames = namesToKeep(root);
    this.ownNamespaces = ownNamespacesIn(root);
  }

  run(): boolean {
    const { root } = this;
    const body = root.type === 'Program' ? root : blockOf(root);
    this.visit(body, '');
    const declarations = this.counters.declareRecorder((source) => this.options.parse(source));
    // At the end of a program, so that a comment such as `@jsx` or `@flow` stays first.
    body.body[root.type === 'Program' ? 'push' : 'unshift'](...declarations);
    return declarations.length > 0;
  }

  /** A statement beside a declaration at the top level would keep a bundler from dropping it, so these note themselves. */
  private findSelfNames({ body }: t.Program | t.TSModuleBlock): void {
    for (const node of body.map(is.withoutExport)) {
      if (node.type === 'FunctionDeclaration' && node.id && !this.assigned.has(node.id.name))
        this.selfNames.set(node, node.id.name);
      if (node.type !== 'VariableDeclaration' || node.kind !== 'const') continue;
      for (const { id, init } of node.declarations)
        if (id.type === 'Identifier' && init && is.isFunctionLiteral(is.unwrap(init)))
          this.selfNames.set(is.unwrap(init), id.name);
    }
  }

  /** `name` is the one that an anonymous function or class gets here, if that can be told. */
  private visit(node: t.Node, name: string | undefined): t.Node {
    if (this.options.untouched?.has(node) || is.isTypeOnly(node) || isReadByTools(node)) return node;
    passAnnotationDown(node);
    for (let head = operandAfterAngle(node); head; head = is.headOf(head)) this.afterAngle.add(head);
    if (node.type === 'Program' || node.type === 'TSModuleBlock') this.findSelfNames(node);
    if (is.isFunction(node)) return this.visitFunction(node, name);
    if (is.isCall(node) || node.type === 'NewExpression') return this.visitSite(node);
    if (is.isLoop(node)) return this.visitLoop(node);
    if (is.isWrapper(node)) {
      mapKey(node, 'expression', (child) => this.visit(child, name));
    } else if (node.type === 'ClassDeclaration') {
      if (node.id && !is.isDecorated(node)) for (const each of node.body.body) this.selfNames.set(each, node.id.name);
      this.visitChildren(node);
    } else if (/^(Class\w*Property|StaticBlock)$/.test(node.type)) {
      this.within({ repeats: this.counters.frame.repeats || !('static' in node && node.static) }, () =>
        this.visitChildren(node),
      );
    } else {
      this.visitChildren(node);
    }
    // In `(function () {}).call(this)`, the annotation of our call would apply to theirs.
    const head =
      is.isMember(node) || node.type === 'TaggedTemplateExpression' ? is.unwrap(is.headOf(node)!) : undefined;
    if (head && isPasted(head) && is.isCall(head) && !head.loc) head.leadingComments = null;
    if (node.type === 'BlockStatement') node.body.unshift(...this.noteDeclarations(node));
    if (node.type === 'ClassExpression' && !is.isDecorated(node)) return this.noteMembers(node, node.body.body, name);
    if (node.type === 'ObjectExpression' && name !== undefined) return this.noteMembers(node, node.properties, '');
    return node;
  }

  private visitChildren(node: t.Node): void {
    // Whether `(f as any) = () => {}` names the function depends on the tool that strips the type.
    const keepsForm = exportsLiteral(node) || ('left' in node && is.isWrapper(node.left));
    mapChildren(node, (child, key) => this.visit(child, keepsForm ? undefined : inferredName(node, key)));
  }

  private within(frame: Frame, work: () => void): void {
    const outer = this.counters.frame;
    this.counters.frame = frame;
    work();
    this.counters.frame = outer;
  }

  private visitFunction(fn: t.Function, name: string | undefined, repeats = true): t.Node {
    if (hasDirective(fn.body, 'use asm')) return fn;
    const index = this.counters.addFunction(fn);
    if (index !== undefined) this.indexes.set(fn, index);
    for (const key of childKeys(fn).filter((each) => each !== 'body' && each !== 'parameterDecorators'))
      this.within({ repeats }, () => mapKey(fn, key, (child) => this.visit(child, '')));

    const selfName = this.selfNames.get(fn);
    const notesItself = selfName !== undefined && !ownNames(fn).has(selfName);
    this.within({ index, variables: new Set(), repeats }, () => {
      fn.body = this.visit(fn.body, '') as t.BlockStatement;
      if (index !== undefined) {
        const note = notesItself && this.noteSelf(fn, index, b.name(selfName));
        const count = this.counters.weigh();
        blockOf(fn).body.unshift(b.statement(note ? b.logical('||', count, note) : count));
      }
      const variables = this.counters.declareVariables();
      if (variables.length > 0) blockOf(fn).body.unshift(...variables);
    });
    if (index === undefined || selfName !== undefined || !is.isFunctionLiteral(fn)) return fn;
    return this.counters.noted('made', b.literal(index), fn, name);
  }

  private visitLoop(loop: t.Loop): t.Node {
    const { frame } = this.counters;
    const { repeats, index } = frame;
    frame.repeats = true;
    this.visitChildren(loop);
    frame.repeats = repeats;
    if (index !== undefined) loop.body = b.block([b.statement(this.counters.weigh()), loop.body]);
    return loop;
  }

  private visitSite(site: Site): t.Node {
    const callee = is.unwrap(site.callee);
    const { repeats } = this.counters.frame;
    const isPure = site.leadingComments?.some(isPureAnnotation);
    const isLeft = !repeats || isPure || callee.type === 'Super' || is.isFunctionLiteral(callee);
    const index = isLeft ? undefined : this.counters.addSite(site);
    if (is.isFunctionLiteral(callee) && !this.options.untouched?.has(callee)) {
      // A nameless function that is called where it stands runs as often as the code around it.
      this.visitFunction(callee, undefined, repeats || ('id' in callee && !!callee.id));
      mapKey(site, 'arguments', (child) => this.visit(child, ''));
    } else this.visitChildren(site);
    if (index === undefined) return site;

    const isMethod = site.type !== 'NewExpression' && is.isMember(callee);
    // What gets a call around it. No part of `a?.b.c` can have one, nor can `super`.
    const part = isMethod ? is.unwrap(callee.object) : callee;
    const isKept = part.type === 'Identifier' && this.keptNames.has(part.name);
    // `(r.callee(0, math.add), math.add(1))`: passing the namespace itself would keep all its exports in a bundle.
    if (
      isKept &&
      isMethod &&
      site.type === 'CallExpression' &&
      !callee.computed &&
      this.ownNamespaces.has(part.name) &&
      !this.afterAngle.has(site)
    )
      return b.sequence([
        this.counters.sampled('callee', index, b.member(b.name(part.name), staticKey(callee)!)),
        site,
      ]);
    if (isKept || is.isChainLink(part) || part.type === 'Super') return this.onlyCount(site, index);

    const through = (method: 'callee' | 'method', value: t.Node, ...rest: t.Expression[]): t.Expression =>
      this.counters[this.afterAngle.has(site) ? 'always' : 'sampled'](method, index, value as t.Expression, ...rest);
    if (!isMethod) site.callee = through('callee', site.callee);
    else if (callee.property.type === 'PrivateName') return this.onlyCount(site, index);
    else if (staticKey(callee) === 'call') callee.object = through('callee', callee.object);
    else if (!callee.computed) callee.object = through('method', callee.object, b.literal(staticKey(callee)));
    // `a?.[key()]` may not run its key.
    else if (callee.optional) return this.onlyCount(site, index);
    else {
      callee.object = this.counters.always('method', index, callee.object as t.Expression, callee.property);
      callee.property = b.member(this.counters.recorder(), 'key');
    }
    return site;
  }

  /** Counts a call without asking what it reaches. Inside `a?.b().c`, nothing can be put around the call. */
  private onlyCount(site: Site, index: number): t.Node {
    const count = this.counters.count(index);
    if (site.type !== 'OptionalCallExpression' && !this.afterAngle.has(site)) return b.sequence([count, site]);
    const [first] = site.arguments;
    if (!first) site.arguments.push(b.spread(b.sequence([count, b.array([])])));
    else if (first.type === 'SpreadElement') first.argument = b.sequence([count, first.argument]);
    else site.arguments[0] = b.sequence([count, first as t.Expression]);
    return site;
  }

  private noteDeclarations({ body }: t.BlockStatement): t.Statement[] {
    // Of two declarations of one name the last wins, and so does the first note of a value.
    return [...body].reverse().flatMap((node) => {
      const index = this.indexes.get(node);
      if (index === undefined || node.type !== 'FunctionDeclaration') return [];
      return b.statement(this.counters.call('made', b.literal(index), b.name(node.id!.name)));
    });
  }

  private noteSelf(fn: t.Function, index: number, self: t.Identifier): t.Expression | undefined {
    if (is.isPlainFunction(fn)) return this.counters.call('made', b.literal(index), self);
    const entry = this.memberEntry(fn);
    return entry && this.counters.call('members', b.array(entry), self);
  }

  private noteMembers(holder: t.Expression, members: t.Node[], name: string | undefined): t.Node {
    // A later spread may replace a method.
    const lastSpread = members.map(({ type }) => type).lastIndexOf('SpreadElement');
    const list = members.slice(lastSpread + 1).flatMap((member) => this.memberEntry(member) ?? []);
    return list.length > 0 ? this.counters.noted('members', b.array(list), holder, name) : holder;
  }

  /** A method's counter, its key, and whether it is on the prototype, as a class itself is under `constructor`. */
  private memberEntry(member: t.Node): t.Expression[] | undefined {
    if (member.type !== 'ObjectMethod' && member.type !== 'ClassMethod') return undefined;
    const [index, key] = [this.indexes.get(member), staticKey(member as t.ObjectMethod)];
    if (index === undefined || key === undefined || member.kind === 'get' || member.kind === 'set') return undefined;
    return [index, key, member.type === 'ClassMethod' && !member.static].map(b.literal);
  }
}

function operandAfterAngle(node: t.Node): t.Node | undefined {
  if (node.type === 'TSTypeAssertion') return node.expression;
  return node.type === 'BinaryExpression' && node.operator.endsWith('>') ? node.right : undefined;
}

function blockOf(fn: t.Function): t.BlockStatement {
  if (fn.body.type === 'BlockStatement') return fn.body;
  (fn as t.ArrowFunctionExpression).expression = false;
  return (fn.body = b.block([b.returns(fn.body)]));
}
