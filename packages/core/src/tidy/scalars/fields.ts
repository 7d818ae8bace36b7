// The variables that replace an alias group's objects, and the expressions that read and test them.
import type * as t from '@babel/types';
import { isAllocation, type Allocation, type Value } from '../../analyse/escape/points-to';
import { typeOf } from '../../analyse/value-types';
import { array, binary, conditional, literal, object, property, reference, unary } from '../../ast/build';
import { isIdentifierName } from '../../ast/names';
import { createTemporary, type Variable } from '../../ast/variable';
import { entriesOf } from '../shapes';
import type { ObjectType } from './object-types';
import type { Plan } from './plan';

/** The type of the object held in a variable's fields. Undefined if the variable itself holds the real value. */
export type Tag = ObjectType | undefined;

/** The variables that replace one object variable. Tidying drops those that nothing reads. */
interface Scalars {
  fields: Map<string, Variable>;
  /** Holds the `Tag` at run time: a number, or a boolean if the group has one type. */
  tag: Variable;
}

export class Fields {
  readonly keys: string[];
  private readonly types: ObjectType[];
  private readonly scalars = new Map<Variable, Scalars>();

  constructor(private readonly plan: Plan) {
    this.types = [...new Set(plan.types.values())];
    this.keys = [...new Set(this.types.flatMap(({ keys }) => keys))];
    for (const [variable, { closureReads }] of plan.group.locals) {
      const create = (key: string): Variable => ({
        ...createTemporary(nameOf(variable, key), 'let'),
        unnamed: variable.pasted,
        captured: closureReads.length > 0,
      });
      const fields = new Map(this.keys.map((key) => [key, create(key)]));
      this.scalars.set(variable, { fields, tag: create(this.types.length > 1 ? 'shape' : 'isApart') });
    }
  }

  of(variable: Variable): Scalars {
    return this.scalars.get(variable)!;
  }

  /** The group's variables, with their fields and tags. */
  all(): Variable[] {
    return [...this.scalars].flatMap(([variable, { fields, tag }]) => [variable, ...fields.values(), tag]);
  }

  /** Guesses whether a field holds numbers: yes if any of the group's objects is built from arithmetic. */
  mayBeNumber(field: Variable): boolean {
    const isField = [...this.scalars.values()].some(({ fields }) => [...fields.values()].includes(field));
    const inputsOf = (allocation: Allocation): t.Node[] =>
      allocation.type === 'NewExpression' ? allocation.arguments : entriesOf(allocation).map(([, value]) => value);
    const isArithmetic = (node: t.Node): boolean =>
      node.type === 'BinaryExpression' && /^[-+*/]$/.test(node.operator) && typeOf(node) !== 'string';
    return isField && [...this.plan.types.keys()].some((allocation) => inputsOf(allocation).some(isArithmetic));
  }

  /** The tags that go with these values, with undefined first. */
  tagsOf(values: Value[]): Tag[] {
    const tags = new Set(values.map((each) => (isAllocation(each) ? this.plan.types.get(each) : undefined)));
    return [undefined, ...this.types].filter((tag) => tags.has(tag));
  }

  tagValue(tag: Tag): t.Expression {
    return literal(this.types.length > 1 ? this.types.indexOf(tag!) + 1 : !!tag);
  }

  hasTag(variable: Variable, tag: Tag): t.Expression {
    const current = reference(this.of(variable).tag);
    if (this.types.length > 1) return binary('===', current, this.tagValue(tag));
    return tag ? current : unary('!', current);
  }

  /** `shape === 1 ? build(first) : build(second)`, for as many tags as there are. */
  switchOnTag(variable: Variable, [tag, ...others]: Tag[], build: (tag: Tag) => t.Expression): t.Expression {
    if (others.length === 0) return build(tag);
    if (this.types.length === 1) return conditional(this.hasTag(variable, others[0]), build(others[0]), build(tag));
    return conditional(this.hasTag(variable, tag), build(tag), this.switchOnTag(variable, others, build));
  }

  /** The expression that replaces `variable[key]`. If only other types have the key, its field holds `undefined`. */
  read(variable: Variable, type: ObjectType, key: string): t.Expression {
    if (type.isArray && key === 'length') return literal(type.keys.length);
    const field = this.of(variable).fields.get(key);
    return field ? reference(field) : literal(undefined);
  }

  /** Builds the real object from the fields. */
  allocate(variable: Variable, type: ObjectType): t.Expression {
    const valueAt = (key: string): t.Expression => this.read(variable, type, key);
    if (type.layout) return type.layout.allocator(this.plan.writtenKeys)!(valueAt);
    return type.isArray ? array(type.keys.map(valueAt)) : object(type.keys.map((key) => property(key, valueAt(key))));
  }
}

function nameOf({ name, unnamed }: Variable, key: string): string {
  const word = key.replace(/^#/, '');
  if (!isIdentifierName(word)) return unnamed ? 'item' : `${name}Item`;
  return unnamed ? word : name + word[0].toUpperCase() + word.slice(1);
}
