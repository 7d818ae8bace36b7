// Whether `new` only stores values in the new instance, so that it runs no code, just as an object literal does.
//
//     constructor(public x = 0) {}    yes        constructor(x) { this.x = check(x); }    no
import type * as t from '@babel/types';
import { Flag, hasFlag } from '../ast/annotations';
import { keyOf } from '../ast/names';
import { isClass, isDecorated, plainAssignment, unwrap, variableRead } from '../ast/nodes';
import type { Variable } from '../ast/variable';
import { isBuiltInMember } from './built-ins';

/** The class that a variable always holds once it is initialised. */
export function classHeldBy(variable: Variable | undefined): t.Class | undefined {
  const init = variable?.reassigned || variable?.irregular ? undefined : variable?.init;
  if (!init) return undefined;
  // `const Alias = Vec`, which is also how a source holds `export default Vec`.
  if (init.type === 'Identifier') return hasFlag(init, Flag.Initialised) ? classHeldBy(variableRead(init)) : undefined;
  return isClass(init) && !isDecorated(init) ? init : undefined;
}

/** Whether one of the classes may declare a getter or a setter for `key`. */
export function mayHaveAccessor(classes: t.Class[], key: string, isStatic: boolean): boolean {
  const matches = (node: t.ClassBody['body'][number]): boolean =>
    (node.type === 'ClassAccessorProperty' || ('kind' in node && (node.kind === 'get' || node.kind === 'set'))) &&
    !!node.static === isStatic &&
    (keyOf(node) ?? key) === key &&
    !isBuiltInMember(node.key);
  return key === '__proto__' || classes.some(({ body }) => body.body.some(matches));
}

export function declaresField({ body }: t.Class, key: string | undefined, isStatic: boolean): boolean {
  return body.body.some((node) => isField(node) && !!node.static === isStatic && keyOf(node) === key);
}

/**
 * The expressions that `new` evaluates for a class, if all it does with them is store them. Undefined if it may do more.
 * `chain` has the class and all its base classes.
 */
export function valuesStoredBy(chain: t.Class[]): t.Node[] | undefined {
  const values: t.Node[] = [];

  const onlyStores = (owner: t.Class): boolean => {
    const canStore = (key: string | undefined): boolean =>
      key !== undefined &&
      (key.startsWith('#') ? declaresField(owner, key, false) : !mayHaveAccessor(chain, key, false));

    const isPlainParameter = (param: t.Node): boolean => {
      const declared = param.type === 'TSParameterProperty' ? param.parameter : param;
      if (declared.type === 'AssignmentPattern') values.push(declared.right);
      const id = declared.type === 'AssignmentPattern' ? declared.left : declared;
      return id.type === 'Identifier' && !isDecorated(param) && (declared === param || canStore(id.name));
    };

    const isStore = (statement: t.Statement): boolean => {
      const { left, right } = plainAssignment(statement) ?? {};
      if (left?.type !== 'MemberExpression' || unwrap(left.object).type !== 'ThisExpression') return false;
      values.push(right!);
      return canStore(keyOf(left));
    };

    return owner.body.body.every((element) => {
      if (isDecorated(element) || element.type === 'ClassAccessorProperty') return false;
      if (isField(element) && !element.static) {
        if (element.value) values.push(element.value);
        // TypeScript may compile a field to an assignment, which runs a setter.
        return canStore(keyOf(element));
      }
      if (element.type !== 'ClassMethod' || element.kind !== 'constructor') return true;
      const statements = [...element.body.body];
      const args = owner.superClass ? argumentsOfSuper(statements.shift()) : [];
      values.push(...(args ?? []));
      return !!args && element.params.every(isPlainParameter) && statements.every(isStore);
    });
  };

  return chain.every(onlyStores) ? values : undefined;
}

function isField(node: t.Node): node is t.ClassProperty | t.ClassPrivateProperty {
  return node.type === 'ClassProperty' || node.type === 'ClassPrivateProperty';
}

function argumentsOfSuper(statement: t.Statement | undefined): t.Node[] | undefined {
  const call = statement?.type === 'ExpressionStatement' ? statement.expression : undefined;
  return call?.type === 'CallExpression' && call.callee.type === 'Super' ? call.arguments : undefined;
}
