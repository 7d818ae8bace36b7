import type * as t from '@babel/types';
import type { Surroundings } from './surroundings';

export type VariableKind =
  | 'var'
  | 'let'
  | 'const'
  | 'param'
  | 'function'
  | 'class'
  | 'enum'
  | 'import'
  /** The name of a function expression or a class, seen from inside. */
  | 'self'
  | 'arguments'
  | 'global'
  | 'label';

/** `numeric` is a number or a bigint. `primitive` is never a symbol. */
export type ValueType = 'number' | 'numeric' | 'string' | 'boolean' | 'primitive' | 'object' | 'function';

/** One binding. Identifiers point at it, and get their final names from it once all inlining is done. */
export interface Variable {
  name: string;
  kind: VariableKind;
  /** Made by the engine, which may rename or remove it. */
  pasted: boolean;
  /** Its name is generated, such as `value`. If a user's variable holds the same value, it takes that name. */
  unnamed: boolean;
  reassigned: boolean;
  /** Declared more than once, as `var` and `function` allow. */
  redeclared: boolean;
  /** Any call may change it: a closure, `eval`, `arguments` or another script writes it. */
  writtenElsewhere: boolean;
  /** Some reference may run before the declaration has. */
  readEarly: boolean;
  /** A closure refers to it. */
  captured: boolean;
  /** Its name is observable, so it cannot be renamed. */
  pinned: boolean;
  exported: boolean;
  seenByEval: boolean;
  /** A `var` that would mean the same as a `let`. */
  blockScoped: boolean;
  /** Declared in a way that `let` and `const` cannot express, such as a sloppy block function used outside its block. */
  irregular: boolean;
  /** It holds an array literal whose methods nothing can have replaced. */
  plainArray: boolean;
  /** The array of a rest parameter. */
  isRest: boolean;
  /** Used as `<Tag>`, so its name needs a capital. */
  jsxTag: boolean;
  /** Holds an inlined body's result: always assigned before it is read, and seen by nothing else. */
  isResult: boolean;
  /** Its declaration is removed once nothing refers to it. */
  removable: boolean;
  /** A type or another tool refers to it, so its declaration stays. */
  retained: boolean;
  /** How often the source refers to it. */
  references: number;
  valueType: ValueType | undefined;
  /** The function, class or initial value that declares it, without type wrappers. Copies have none. */
  init: t.Node | undefined;
  /** Where it is declared. */
  home: Surroundings | undefined;
}

export function createVariable(name: string, kind: VariableKind): Variable {
  return {
    name,
    kind,
    pasted: false,
    unnamed: false,
    reassigned: false,
    redeclared: false,
    writtenElsewhere: false,
    readEarly: false,
    captured: false,
    pinned: false,
    exported: false,
    seenByEval: false,
    blockScoped: false,
    irregular: false,
    plainArray: false,
    isRest: false,
    jsxTag: false,
    isResult: false,
    removable: false,
    retained: false,
    references: 0,
    valueType: undefined,
    init: undefined,
    home: undefined,
  };
}

export function isNamespaceMember({ exported, home }: Variable): boolean {
  return exported && home?.scope.type === 'TSModuleBlock';
}

export function copyVariable(variable: Variable, pasted: boolean): Variable {
  return { ...variable, pasted, init: undefined, home: undefined };
}

/** Call before `source` replaces `copy`. If only `copy` was named by the user, `source` takes that name. */
export function adoptName(source: Variable, copy: Variable): void {
  if (!source.unnamed || copy.unnamed || copy.name.startsWith('_')) return;
  source.name = copy.name;
  source.unnamed = false;
}

export function createTemporary(name: string, kind: VariableKind = 'const'): Variable {
  const variable = createVariable(name, kind);
  variable.pasted = variable.unnamed = true;
  variable.reassigned = kind === 'let';
  return variable;
}
