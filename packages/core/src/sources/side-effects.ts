import type * as t from '@babel/types';
import { builtInRead, isBuiltInMember } from '../analyse/built-ins';
import { isTimeless } from '../analyse/effects';
import { variableOf } from '../ast/annotations';
import { isClass, isDecorated, isFunction, isUsing, withoutExport } from '../ast/nodes';
import { asConstant, frozenLiteral } from '../constants/tables';
import type { ConstantValues } from '../constants/values';

const MAX_TYPED_ARRAY_LENGTH = 2 ** 20;

/**
 * Whether a module's own statements only define things. They must not read what can change either,
 * since a module whose import is dropped may run later instead.
 */
export function onlyDefines(program: t.Program, values: ConstantValues): boolean {
  const constant = (node: t.Node) => asConstant(values.of(node));
  const hasPlainKey = (node: t.Node): boolean =>
    !('key' in node && 'computed' in node && node.computed) ||
    isBuiltInMember(node.key) ||
    (constant(node.key) !== undefined && !('static' in node && node.static));

  function isInert(node: t.Node | null | undefined): boolean {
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

  return program.body.every((statement) => isInert(withoutExport(statement)));
}
