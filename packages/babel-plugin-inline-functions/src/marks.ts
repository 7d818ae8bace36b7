import type * as t from '@babel/types';
import { isWrittenThrough } from '@inline/core/analyse';
import {
  annotation,
  COMPILER_TEMPORARY,
  eachChild,
  hasTag,
  headOf,
  isCall,
  isClass,
  isFunction,
  isInlineMark,
  isMember,
  isNamespaceMember,
  isNoinlineMark,
  isNoSideEffectsAnnotation,
  isPlainFunction,
  keyOf,
  meansTag,
  nameOf,
  NO_SIDE_EFFECTS,
  siteIdOf,
  someStatement,
  staticKey,
  unwrap,
  variableOf,
  withoutExport,
  type PlainFunction,
  type SiteId,
  type Variable,
} from '@inline/core/ast';
import type { Settings } from './options';

/** `forced` is `@inline`, whose skips fail the build. `named` comes from the option `prefix`, `comment` or `label`. */
export type Mark = 'forced' | 'named' | 'noinline';

/** On a member of a class that is marked `@inline` as a whole. */
export const MARKED_BY_CLASS = annotation<true>('markedByClass');

/** On a function whose declaration has `@inline`. It may also be a constructor, or a member of a namespace. */
export const MARKED_FUNCTION = annotation<true>('markedFunction');

export interface MarkedFunction {
  mark: Mark;
  /** Whether anything asks for it to be inlined, even if `@noinline` wins. */
  wanted: boolean;
  id: t.Identifier;
}

export interface Marks {
  functions: Map<Variable, MarkedFunction>;
  /** For a mark before `a().b().c()`, the key is `a()`, and `chain` has all three calls. */
  calls: Map<t.Node, { mark: Mark; comments: t.Comment[]; chain: t.Node[] }>;
  /** Whether some comment has `@flatten`. */
  flattens: boolean;
  /** The methods and properties marked `@inline`, by the site id of their name. */
  members: Map<SiteId, { name: string; node: t.Node }>;
  /** Their property keys, and the names of the marked functions that namespaces export. */
  keys: Set<string | undefined>;
  /** The classes that are marked as a whole, by their site id. */
  classes: Set<SiteId>;
  /** The comments in which an `@inline` has its effect, or will be reported as a skip. */
  claimed: t.Comment[];
  /** The marked functions of which a call has been met. The walks fill it. */
  called: Set<Variable | undefined>;
  /** Functions whose `call` property the file writes, as in `f.call = …`. */
  withOwnCall: Set<Variable | undefined>;
}

export function noMarks(): Marks {
  return {
    functions: new Map(),
    calls: new Map(),
    members: new Map(),
    keys: new Set(),
    classes: new Set(),
    claimed: [],
    called: new Set(),
    flattens: false,
    withOwnCall: new Set(),
  };
}

/** Finds the marks on functions, classes, members and calls. */
export function findMarks(program: t.Program, settings: Settings): Marks {
  const marks = noMarks();

  const noteFunction = (id: t.Identifier, fn: PlainFunction, carriers: t.Node[]): void => {
    if (COMPILER_TEMPORARY.of(id)) return;
    const comments = commentsBefore([...carriers, id, fn]);
    if (comments.some(isNoSideEffectsAnnotation)) NO_SIDE_EFFECTS.set(fn, true);
    const forced = comments.some(isInlineMark);
    const wanted = forced || hasOtherMark(id.name, fn, comments, settings);
    const mark = comments.some(isNoinlineMark) ? 'noinline' : forced ? 'forced' : wanted ? 'named' : undefined;
    if (!mark) return;
    if (mark === 'forced') MARKED_FUNCTION.set(fn, true);
    marks.functions.set(variableOf(id)!, { mark, wanted, id });
    marks.claimed.push(...comments);
    if (mark === 'forced' && isNamespaceMember(variableOf(id)!)) marks.keys.add(id.name);
  };

  let overloads: t.Node[] = [];
  const visit = (node: t.Node, parent: t.Node): void => {
    const declaration = withoutExport(node);
    const isStatement = withoutExport(parent) !== node;
    if (declaration.type === 'TSDeclareFunction') {
      if (isStatement && !declaration.declare) overloads.push(node, declaration);
    } else if (isStatement && declaration.type === 'FunctionDeclaration' && declaration.id) {
      noteFunction(declaration.id, declaration, [...overloads, node, declaration]);
      overloads = [];
    } else if (isStatement && isClass(unwrap(declaration))) {
      noteClass(unwrap(declaration) as t.Class, [node, declaration], marks);
    } else if (node.type === 'ExportDefaultDeclaration' && isInlinableValue(unwrap(declaration))) {
      // It has no name to be used by here. An importer sees it as a `const`, with this mark.
      marks.claimed.push(...commentsBefore([...overloads, node, declaration]).filter(isInlineMark));
      overloads = [];
    } else if (isStatement && declaration.type === 'VariableDeclaration') {
      for (const declarator of declaration.declarations) {
        const { id, init } = declarator;
        const value = init && unwrap(init);
        // React Compiler may move the function out of the declaration, so look at the variable's value too.
        const fn = value && isPlainFunction(value) ? value : variableOf(id)?.init;
        if (id.type === 'Identifier' && variableOf(id) && fn && isPlainFunction(fn))
          noteFunction(id, fn, [node, declaration, declarator, ...(init ? [init] : [])]);
        else if (value && isClass(value)) noteClass(value, [node, declaration, declarator, id, init], marks);
      }
    } else if (isMember(node) && staticKey(node) === 'call' && isWrittenThrough(node, parent)) {
      marks.withOwnCall.add(variableOf(unwrap(node.object)));
    }
    if (node.leadingComments) noteComments(node, parent, marks);
    eachChild(node, (child) => visit(child, node));
  };
  eachChild(program, (child) => visit(child, program));
  return marks;
}

function commentsBefore(nodes: t.Node[]): t.Comment[] {
  return nodes.flatMap(({ leadingComments }) => leadingComments ?? []);
}

function isInlinableValue(node: t.Node): boolean {
  return isPlainFunction(node) || /^(Numeric|String|Boolean|Null|BigInt|Template)Literal$|^(Un|Bin)ary/.test(node.type);
}

/** Passes the mark of a class on to its methods, its accessors and its constructor. */
function noteClass(node: t.Class, carriers: t.Node[], marks: Marks): void {
  const all = commentsBefore([...carriers, node, ...(node.id ? [node.id] : []), node.body]);
  // The comment of a class often describes its members, so the tag must stand by itself.
  const comments = all.filter((comment) => isInlineMark(comment) && meansTag(comment, 'inline'));
  const members = comments.length > 0 ? node.body.body.filter(propertyWithFunction) : [];
  if (members.every(({ type }) => type === 'TSDeclareMethod')) return;
  marks.claimed.push(...comments);
  if (all.some(isNoinlineMark)) return;
  marks.classes.add(siteIdOf(node));
  for (const member of members) marks.keys.add(keyOf(MARKED_BY_CLASS.set(member, true)));
}

function hasOtherMark(
  name: string,
  fn: PlainFunction,
  comments: t.Comment[],
  { prefix, comment, label }: Settings,
): boolean {
  if (prefix && name.startsWith(prefix)) return true;
  if (comment && comments.some(({ type, value }) => type === 'CommentBlock' && value.trim() === comment)) return true;
  const isLabelledReturn = (node: t.Statement): boolean =>
    node.type === 'LabeledStatement' && node.label.name === label && node.body.type === 'ReturnStatement';
  return !!label && fn.body.type === 'BlockStatement' && someStatement(fn.body.body, isLabelledReturn);
}

function noteComments(node: t.Node, parent: t.Node, marks: Marks): void {
  marks.flattens ||= node.leadingComments!.some((comment) => hasTag(comment, 'flatten'));
  const comments = node.leadingComments!.filter(isInlineMark);
  const isNoinline = node.leadingComments!.some(isNoinlineMark);
  if (comments.length === 0 && !isNoinline) return;
  const [call, ...later] = callsAtStart(node);
  const carrier = isPartOfMember(node, parent) ? parent : node;
  const property = propertyWithFunction(carrier);
  if (property || call) marks.claimed.push(...comments);
  if (property && !isNoinline) {
    marks.members.set(siteIdOf(property), { name: nameOf(property), node: property });
    marks.keys.add(keyOf((isMember(property) ? property : carrier) as t.ObjectProperty));
  } else if (call)
    marks.calls.set(call, { mark: isNoinline ? 'noinline' : 'forced', comments, chain: [call, ...later] });
}

/** Whether a mark on `node` belongs to the member `parent`: it may follow `static`, or precede the function value. */
function isPartOfMember(node: t.Node, parent: t.Node): boolean {
  if ('key' in parent && parent.key === node) return callsAtStart(node).length === 0;
  const isAssignedMember = parent.type === 'AssignmentExpression' && isMember(unwrap(parent.left));
  return !('key' in node) && isFunction(unwrap(node)) && ('key' in parent || isAssignedMember);
}

/** The key of `name() {}` or `name: () => {}`, or the target of `exports.name = () => {}`. */
function propertyWithFunction(node: t.Node): t.Node | undefined {
  if ('key' in node)
    return isFunction(node) ||
      node.type === 'TSDeclareMethod' ||
      ('value' in node && node.value && isFunction(unwrap(node.value)))
      ? node.key
      : undefined;
  const assignment = node.type === 'ExpressionStatement' ? node.expression : node;
  return assignment.type === 'AssignmentExpression' && isFunction(unwrap(assignment.right))
    ? assignment.left
    : undefined;
}

/**
 * The calls that start where `node` does, innermost first. A mark before `f(a).b + 1` is attached to the sum, but is
 * meant for `f(a)`.
 */
function callsAtStart(node: t.Node): t.Node[] {
  const isSite = isCall(node) || node.type === 'NewExpression' || node.type === 'TaggedTemplateExpression';
  const head = headOf(node);
  return [...(head ? callsAtStart(head) : []), ...(isSite ? [node] : [])];
}
