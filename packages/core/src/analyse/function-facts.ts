import type * as t from '@babel/types';
import { Flag, hasFlag, FRAMEWORK_CALL, variableOf } from '../ast/annotations';
import { staticKey } from '../ast/names';
import {
  isCall,
  isDecorated,
  isFunction,
  isGlobal,
  isMember,
  isTypeOnly,
  targetsOf,
  TYPE_KEYS,
  unwrap,
  type PlainFunction,
} from '../ast/nodes';
import { CONTEXT_KEYWORDS } from '../ast/reserved';
import type { Variable } from '../ast/variable';
import { actsAsReference, contains, eachChild, fieldsOf } from '../ast/walk';
import { builtInRead } from './built-ins';
import { typeOf } from './value-types';
import { isWrittenThrough } from './variable-types';

/** The facts about a function that `decide/` and `expand/` need. They are the same for every call site. */
export interface FunctionFacts {
  /** In syntax nodes. */
  size: number;
  /** Parameters, locals and labels. */
  own: Set<Variable>;
  /** The variables that its inner functions and classes declare. */
  nested: Set<Variable>;
  /** The variables that it refers to and that are declared outside it. */
  free: Set<Variable>;
  inJsxTags: Set<Variable>;
  usesThis: boolean;
  /** `this`, `arguments`, `super` or `new.target`. */
  usesContext: boolean;
  usesSuper: boolean;
  /** `list`: used only as `arguments.length`, `arguments[i]` or `...arguments`, so an array can replace it. */
  usesArguments: 'no' | 'list' | 'object';
  writesParameter: boolean;
  usesOwnName: boolean;
  /** A copy may have more to inline: it calls a parameter, a local or a member of one, or holds a postponed site. */
  hasOpenSites: boolean;
  usesPrivateName: boolean;
  hasEval: boolean;
  hasWith: boolean;
  hasJsx: boolean;
  hasTypes: boolean;
  hasTaggedTemplate: boolean;
  /** It has a call that another tool needs where it is written: a Svelte rune, a mock or a framework's call. */
  hasSpecialCall: boolean;
  hasDecoratedClass: boolean;
  /** A description of syntax that cannot be copied. */
  unsupported: string | undefined;
}

/** Where a node stands relative to the function that is being analysed. */
export interface Depth {
  inClosure: boolean;
  /** Inside something that has its own `this`. */
  inMethod: boolean;
}

/** The depth of the children of `node` under `key`. */
export function depthOf(node: t.Node, key: string, depth: Depth): Depth {
  if (hasFlag(node, Flag.Deferred)) return { ...depth, inClosure: true };
  if (key !== 'body' && key !== 'params' && key !== 'id' && key !== 'value') return depth;
  const isFunctionPart = isFunction(node) && (key !== 'id' || node.type !== 'FunctionDeclaration');
  const isClassPart = node.type === 'StaticBlock' || (key === 'value' && node.type.startsWith('Class'));
  if (!isFunctionPart && !isClassPart) return depth;
  return { inClosure: true, inMethod: depth.inMethod || node.type !== 'ArrowFunctionExpression' };
}

/** False if `depthOf` gives all children of `node` the same depth as `node` itself. */
export function changesDepth(node: t.Node): boolean {
  const { type } = node;
  return isFunction(node) || type === 'StaticBlock' || type.startsWith('Class') || hasFlag(node, Flag.Deferred);
}

export const OWN_DEPTH: Depth = { inClosure: false, inMethod: false };

export function analyseFunction(fn: PlainFunction): FunctionFacts {
  const facts: FunctionFacts = {
    size: 0,
    own: new Set(),
    nested: new Set(),
    free: new Set(),
    inJsxTags: new Set(),
    usesThis: false,
    usesContext: false,
    usesSuper: false,
    usesArguments: 'no',
    writesParameter: false,
    usesOwnName: false,
    hasOpenSites: false,
    usesPrivateName: false,
    hasEval: false,
    hasWith: false,
    hasJsx: false,
    hasTypes: false,
    hasTaggedTemplate: false,
    hasSpecialCall: false,
    hasDecoratedClass: false,
    unsupported: undefined,
  };
  const parameters = new Set(fn.params.flatMap((param) => targetsOf(param)).map(variableOf));
  const ancestors: t.Node[] = [fn];
  const called = new Set<Variable | undefined>();

  const visit = (node: t.Node, depth: Depth): void => {
    const isType = isTypeOnly(node);
    facts.hasTypes ||= isType || isTyped(node);
    if (isType) return;
    facts.size++;
    const variable = variableOf(node);
    if (variable?.kind === 'arguments') {
      if (!depth.inMethod) noteArguments(facts, node, ancestors);
    } else if (variable) {
      const declares = hasFlag(node, Flag.Binding) || node.type === 'ClassDeclaration';
      if (node.type === 'JSXIdentifier') facts.inJsxTags.add(variable);
      if (!declares) facts.free.add(variable);
      else
        (depth.inClosure || variable.kind === 'self' || ancestors.at(-1)!.type === 'TSEnumMember'
          ? facts.nested
          : facts.own
        ).add(variable);
      // `var a = 1` writes a parameter called a.
      const isWrite = hasFlag(node, Flag.Write) || (declares && ancestors[1] === fn.body);
      facts.writesParameter ||= isWrite && parameters.has(variable);
    }
    facts.hasOpenSites ||= hasFlag(node, Flag.Postponed);
    if (isCall(node)) {
      const callee = unwrap(node.callee);
      called.add(variableOf(isMember(callee) ? unwrap(callee.object) : callee));
    }
    if (isFunction(node) && node.params.some(isDecorated)) facts.unsupported = 'a decorated parameter';
    noteSyntax(facts, node, depth);
    ancestors.push(node);
    eachChild(node, (child, key) => visit(child, depthOf(node, key, depth)));
    ancestors.pop();
  };
  for (const part of [...fn.params, fn.body]) visit(part, OWN_DEPTH);

  for (const variable of [...facts.own, ...facts.nested]) facts.free.delete(variable);
  facts.usesOwnName = fn.type === 'FunctionExpression' && !!fn.id && facts.free.has(variableOf(fn.id)!);
  facts.hasOpenSites ||= [...facts.own].some((variable) => called.has(variable));
  facts.unsupported ??= unsupportedVariable(facts);
  return facts;
}

function isTyped(node: t.Node): boolean {
  if (node.type === 'Identifier') return !!node.optional || !!node.typeAnnotation;
  return TYPE_KEYS.some((key) => fieldsOf(node)[key]);
}

function noteSyntax(facts: FunctionFacts, node: t.Node, { inMethod }: Depth): void {
  switch (node.type) {
    case 'JSXIdentifier':
    case 'ThisExpression':
      if (!inMethod && (node.type === 'ThisExpression' || node.name === 'this'))
        facts.usesThis = facts.usesContext = true;
      break;
    case 'Super':
    case 'MetaProperty':
      facts.usesSuper ||= !inMethod && node.type === 'Super';
      facts.usesContext ||= !inMethod && (node.type === 'Super' || node.meta.name === 'new');
      break;
    case 'PrivateName':
      facts.usesPrivateName = true;
      break;
    case 'CallExpression':
      facts.hasEval ||= isGlobal(unwrap(node.callee), 'eval');
      facts.hasSpecialCall ||= hasFlag(node, Flag.Deferred) || !!FRAMEWORK_CALL.of(node);
      break;
    case 'Decorator':
      facts.hasDecoratedClass = true;
      break;
    case 'WithStatement':
      facts.hasWith = true;
      break;
    case 'JSXElement':
    case 'JSXFragment':
      facts.hasJsx = true;
      break;
    case 'TaggedTemplateExpression':
      facts.hasTaggedTemplate ||= !(isMember(node.tag) && builtInRead(node.tag.object) === 'String');
      break;
    case 'TSEnumMember':
      // Babel computes the member from the variable's declaration, which inlining changes.
      if (node.initializer && contains(node.initializer, (part) => (variableOf(part)?.kind ?? 'enum') !== 'enum')) {
        facts.unsupported = 'an enum member that is computed from a variable';
      }
      break;
    case 'DoExpression':
      facts.unsupported = 'a `do` expression';
      break;
  }
}

function noteArguments(facts: FunctionFacts, node: t.Node, ancestors: t.Node[]): void {
  const parent = ancestors.at(-1)!;
  const above = ancestors.at(-2);
  const isRead =
    isMember(parent) &&
    parent.object === node &&
    !isWrittenThrough(parent, above) &&
    above?.type !== 'ObjectProperty' &&
    above?.type !== 'AssignmentPattern';
  const isCallee =
    above !== undefined &&
    (isCall(above)
      ? above.callee === parent
      : above.type === 'TaggedTemplateExpression' && actsAsReference(above, 'tag', parent));
  const isListUse =
    isRead &&
    !isCallee &&
    (staticKey(parent) === 'length' || (parent.computed && typeOf(parent.property) === 'number'));
  facts.usesContext = true;
  const isSpread = parent.type === 'SpreadElement' && above?.type !== 'ObjectExpression';
  facts.usesArguments = (isListUse || isSpread) && facts.usesArguments !== 'object' ? 'list' : 'object';
}

function unsupportedVariable({ own, nested, free }: FunctionFacts): string | undefined {
  for (const { pinned, name } of own)
    if (pinned) return `a declaration of \`${name}\` that cannot be renamed or turned into \`let\``;
  for (const { name } of [...nested, ...free]) if (CONTEXT_KEYWORDS.has(name)) return `a variable called \`${name}\``;
  return undefined;
}
