// The variables that stand for a web's objects, and the code that reads and makes those.
import type * as t from '@babel/types';
import { typeOf } from '../analyse/value-types';
import { array, binary, conditional, literal, object, property, reference, unary } from '../ast/build';
import { isIdentifierName } from '../ast/names';
import { createTemporary, type Variable } from '../ast/variable';
import { entriesOf } from '../tidy/shapes';
import { isFresh, type Content } from './holdings';
import type { Kind } from './kinds';
import type { Plan } from './plan';

/** The variable itself goes on holding whatever is not taken apart. Tidying drops the parts that nothing reads. */
interface Parts {
  fields: Map<string, Variable>;
  /** Says which kind the fields are of, or that they do not count. */
  tag: Variable;
}

export class Fields {
  readonly keys: string[];
  private readonly kinds: Kind[];
  private readonly parts = new Map<Variable, Parts>();

  constructor(private readonly plan: Plan) {
    this.kinds = [...new Set(plan.kinds.values())];
    this.keys = [...new Set(this.kinds.flatMap(({ keys }) => keys))];
    for (const variable of plan.web.locals.keys()) {
      const part = (key: string): Variable => ({
        ...createTemporary(nameOf(variable, key), 'let'),
        unnamed: variable.pasted,
      });
      const fields = new Map(this.keys.map((key) => [key, part(key)]));
      this.parts.set(variable, { fields, tag: part(this.kinds.length > 1 ? 'shape' : 'isApart') });
    }
  }

  of(variable: Variable): Parts {
    return this.parts.get(variable)!;
  }

  all(): Variable[] {
    return [...this.parts].flatMap(([variable, { fields, tag }]) => [variable, ...fields.values(), tag]);
  }

  /** A guess, by the arithmetic that goes into the objects. */
  mayBeNumber(field: Variable): boolean {
    const isField = [...this.parts.values()].some(({ fields }) => [...fields.values()].includes(field));
    const valuesOf = (source: t.Expression): t.Node[] =>
      source.type === 'NewExpression' ? source.arguments : entriesOf(source).map(([, value]) => value);
    const isArithmetic = (node: t.Node): boolean =>
      node.type === 'BinaryExpression' && /^[-+*/]$/.test(node.operator) && typeOf(node) !== 'string';
    return isField && [...this.plan.kinds.keys()].some((source) => valuesOf(source).some(isArithmetic));
  }

  /** Undefined stands for any value that is not taken apart. */
  kindsIn(contents: Content[]): (Kind | undefined)[] {
    const kinds = new Set(contents.map((each) => (isFresh(each) ? this.plan.kinds.get(each) : undefined)));
    return [undefined, ...this.kinds].filter((kind) => kinds.has(kind));
  }

  tagFor(kind: Kind | undefined): t.Expression {
    return literal(this.kinds.length > 1 ? this.kinds.indexOf(kind!) + 1 : !!kind);
  }

  is(variable: Variable, kind: Kind | undefined): t.Expression {
    const tag = reference(this.of(variable).tag);
    if (this.kinds.length > 1) return binary('===', tag, this.tagFor(kind));
    return kind ? tag : unary('!', tag);
  }

  /** One expression from one for each kind. */
  choose(
    variable: Variable,
    [kind, ...others]: (Kind | undefined)[],
    write: (kind: Kind | undefined) => t.Expression,
  ): t.Expression {
    if (others.length === 1 && !kind && this.kinds.length === 1)
      return conditional(this.is(variable, others[0]), write(others[0]), write(kind));
    return others.length === 0
      ? write(kind)
      : conditional(this.is(variable, kind), write(kind), this.choose(variable, others, write));
  }

  /** A key that a kind lacks has `undefined` in its field. */
  read(variable: Variable, kind: Kind, key: string): t.Expression {
    if (kind.isArray && key === 'length') return literal(kind.keys.length);
    const field = this.of(variable).fields.get(key);
    return field ? reference(field) : literal(undefined);
  }

  make(variable: Variable, kind: Kind): t.Expression {
    const valueAt = (key: string): t.Expression => this.read(variable, kind, key);
    if (kind.layout) return kind.layout.remaker(this.plan.written)!(valueAt);
    return kind.isArray ? array(kind.keys.map(valueAt)) : object(kind.keys.map((key) => property(key, valueAt(key))));
  }
}

function nameOf({ name, unnamed }: Variable, key: string): string {
  const word = key.replace(/^#/, '');
  if (!isIdentifierName(word)) return unnamed ? 'item' : `${name}Item`;
  return unnamed ? word : name + word[0].toUpperCase() + word.slice(1);
}
