import type * as t from '@babel/types';
import { builtInRead, isBuiltInMember } from '../analyse/built-ins';
import { isTimeless } from '../analyse/effects';
import { Flag, hasFlag, variableOf } from '../ast/annotations';
import { returns } from '../ast/build';
import {
  isClass,
  isDecorated,
  isFunction,
  isPlainFunction,
  isUsing,
  unwrap,
  variableRead,
  withoutExport,
} from '../ast/nodes';
import { asConstant, frozenLiteral } from '../constants/tables';
import type { ConstantValues } from '../constants/values';
import type { Imports } from './imports';

const MAX_TYPED_ARRAY_LENGTH = 2 ** 20;
/** In calls. */
const MAX_DEPTH = 3;

/**
 * Whether a module's own statements only define things. They must not read what can change either,
 * since a module whose import is dropped may run later instead.
 */
export function onlyDefines(program: t.Program, values: ConstantValues, imports: Imports): boolean {
  return program.body.map(withoutExport).every(inertnessTest(values, imports, 0));
}

function inertnessTest(values: ConstantValues, imports: Imports, depth: number): (node: t.Node) => boolean {
  const constant = (node: t.Node) => asConstant(values.of(node));
  const hasPlainKey = (node: t.Node): boolean =>
    !('key' in node && 'computed' in node && node.computed) ||
    isBuiltInMember(node.key) ||
    (constant(node.key) !== undefined && !('static' in node && node.static));

  function isInert(given: t.Node | null | undefined): boolean {
    const node = given && unwrap(given);
    if (!node) return true;
    if (isDecorated(node)) return false;
    if (isFunction(node)) return hasPlainKey(node) && !node.params.some(isDecorated);
    if (isClass(node))
      return (!node.superClass || builtInRead(node.superClass) === 'Error') && node.body.body.every(isInert);
    switch (node.type) {
      case 'EmptyStatement':
      case 'ImportDeclaration':
      case 'ExportAllDeclaration':
      case 'ExportNamedDeclaration':
        return true;
      case 'VariableDeclaration':
        return !isUsing(node) && node.declarations.every(({ id, init }) => id.type === 'Identifier' && isInert(init));
      case 'TSEnumDeclaration': {
        const members = values.ofVariable(variableOf(node.id)!);
        return members instanceof Map && [...members.values()].every(Boolean);
      }
      case 'ArrayExpression':
        return node.elements.every(isInert);
      case 'ObjectExpression':
        return node.properties.every(isInert);
      case 'ObjectProperty':
        return hasPlainKey(node) && isInert(node.value);
      case 'ClassProperty':
      case 'ClassPrivateProperty':
        return hasPlainKey(node) && (!node.static || isInert(node.value));
      case 'NewExpression':
        return makesCollection(node);
      case 'CallExpression':
        if (frozenLiteral(node)) return isInert(frozenLiteral(node));
        if (builtInRead(node.callee) === 'Symbol') return node.arguments.every(constant);
        if (isFactoryCall(node)) return true;
    }
    // A statement that is left may loop for ever.
    return !node.type.endsWith('Statement') && (constant(node) !== undefined || isTimeless(node));
  }

  function makesCollection({ callee, arguments: args }: t.NewExpression): boolean {
    const name = builtInRead(callee) ?? '';
    const [first] = args;
    if (args.length > 1 || !/^(Weak)?(Map|Set)$|\dArray$/.test(name)) return false;
    if (!first) return true;
    if (name === 'Set') return first.type === 'ArrayExpression' && isInert(first);
    const length = name.endsWith('Array') ? constant(first)?.value : undefined;
    return typeof length === 'number' && length >= 0 && length <= MAX_TYPED_ARRAY_LENGTH;
  }

  /** `createIndex()`, where that only returns a new literal. */
  function isFactoryCall({ callee, arguments: args }: t.CallExpression): boolean {
    const { foreign, obstacle } = imports.find(callee) ?? {};
    const { init: fn, reassigned } = foreign?.variable ?? variableRead(callee) ?? {};
    if (!fn || !isPlainFunction(fn) || fn.async || fn.generator || reassigned || obstacle) return false;
    if (args.length + fn.params.length > 0 || depth > MAX_DEPTH || !hasFlag(callee, Flag.Initialised)) return false;
    const [first] = fn.body.type === 'BlockStatement' ? fn.body.body : [returns(fn.body)];
    const home = foreign?.module ?? { values, imports };
    return (
      first?.type === 'ReturnStatement' &&
      !!first.argument &&
      inertnessTest(home.values, home.imports, depth + 1)(first.argument)
    );
  }

  return isInert;
}
