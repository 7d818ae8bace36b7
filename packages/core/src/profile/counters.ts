// One module's counters: where each is in the source, and the expressions that reach them and the recorder.
import type * as t from '@babel/types';
import * as b from '../ast/build';
import { pureAnnotation } from '../ast/comments';
import { isAnonymous } from '../ast/names';
import { unwrap } from '../ast/nodes';
import { walk } from '../ast/walk';
import type { LineMark } from './counts';
import { SourceLines, type TextOf } from './lines';
import { positionOf, splitPosition } from './position';
import { RUNTIME } from './runtime';

export interface Origins {
  /** The node's file, as the profile names it. Without one the node is not counted, though those inside it may be. */
  fileOf(node: t.Node): string | undefined;
  /** Is given what `fileOf` returned. */
  textOf: TextOf;
}

/** A place is an index into `files` and `lines`, with a position. */
interface Table {
  files: string[];
  lines: Record<number, LineMark>[];
  functions: [number, string][];
  calls: [number, string][];
}

/** The code of one function, or of the top level. */
export interface Frame {
  /** The function's index in the table. */
  index?: number;
  /** The variables that a function's body needs. Parameters and class fields can have none. */
  variables?: Set<'counters' | 'value'>;
  /** Code that runs once is not worth counting, and is where other tools look for exports and macros. */
  repeats: boolean;
}

export class Counters {
  /** The code that the expressions are for. */
  frame: Frame = { repeats: false };
  private readonly table: Table = { files: [], lines: [], functions: [], calls: [] };
  private readonly texts: SourceLines[] = [];
  /** For each call: which of the recorder's `counters` it is a field of, and its key there. */
  private readonly sites: { owner: number; key: string }[] = [];
  private readonly fieldCounts: number[] = [];

  /** `suffix` ends each name that is declared. */
  constructor(
    private readonly origins: Origins,
    private readonly suffix: string,
  ) {}

  /** Undefined if the function is to be left alone. */
  addFunction(fn: t.Function): number | undefined {
    return this.add('functions', fn);
  }

  addSite(site: t.Node): number | undefined {
    const index = this.add('calls', site);
    if (index === undefined) return undefined;
    const owner = ownerOf(this.frame);
    this.fieldCounts[owner] ??= 0;
    this.sites.push({ owner, key: `c${this.fieldCounts[owner]++}` });
    return index;
  }

  weigh(): t.Expression {
    return update('++', b.member(this.counters(), 'weight'));
  }

  count(site: number): t.Expression {
    return update('--', b.member(this.counters(), this.sites[site].key));
  }

  /** Counts a call and gives `value`. That goes through the recorder only for a sample, since a call is slow without a JIT. */
  sampled(method: 'callee' | 'method', site: number, value: t.Expression, ...rest: t.Expression[]): t.Expression {
    const { variables } = this.frame;
    const isSimple = value.type === 'Identifier' || value.type === 'ThisExpression';
    if (!isSimple && (!variables || isAnonymous(unwrap(value)))) return this.always(method, site, value, ...rest);
    const held = isSimple ? value : this.name('value');
    const sample = this.call(method, b.literal(site), { ...held }, ...rest);
    const choice = b.conditional(b.binary('>', this.count(site), b.literal(0)), held, sample);
    if (isSimple) return choice;
    variables!.add('value');
    return b.sequence([b.assign(this.name('value'), value), choice]);
  }

  /** As `sampled`, but through the recorder each time. */
  always(method: 'callee' | 'method', site: number, ...values: t.Expression[]): t.Expression {
    return this.call(method, b.sequence([this.count(site), b.literal(site)]), ...values);
  }

  /** `f = () => {}` → `f = r.made(0, { f: () => {} }, 'f')`, in which the function keeps its name. */
  noted(method: 'made' | 'members', what: t.Expression, value: t.Expression, name: string | undefined): t.Expression {
    if (name === undefined || name === '__proto__') return value;
    const holder = (): t.Expression => b.object([{ ...b.property(b.literal(name), value), computed: false }]);
    const call = this.call(method, what, ...(name && isAnonymous(value) ? [holder(), b.literal(name)] : [value]));
    if (!this.frame.repeats) call.leadingComments = [pureAnnotation()];
    return call;
  }

  call(method: string, ...args: t.Expression[]): t.CallExpression {
    return b.call(b.member(this.recorder(), method), args);
  }

  recorder(): t.Expression {
    // A function that has read its counters has had the recorder set up.
    return this.frame.variables?.add('counters') ? this.name('recorder') : this.setUp();
  }

  /** Declares what the expressions of the current frame have used. */
  declareVariables(): t.Statement[] {
    const recorder = b.logical('||', this.name('recorder'), this.setUp());
    const declarators = [...this.frame.variables!].map((role) =>
      b.declarator(this.name(role), role === 'counters' ? this.countersIn(recorder) : null),
    );
    return declarators.length > 0 ? [b.declaration('var', declarators)] : [];
  }

  /** Both declarations are hoisted: in a cycle of imports, a function can run before its module does. */
  declareRecorder(parse: (source: string) => t.Expression): t.Statement[] {
    const { table, sites } = this;
    if (table.files.length === 0) return [];
    const recorder = this.name('recorder').name;
    const sizes = `${table.functions.length}, ${JSON.stringify(sites.map(({ owner }) => owner))}`;
    const make = `(${RUNTIME})(${JSON.stringify(JSON.stringify(table)).replace(/[\u2028\u2029]/g, escape)}, ${sizes})`;
    const wrapper = parse(
      `function () { var ${recorder}; function ${this.name('setUp').name}() { return ${recorder} || (${recorder} = ${make}); } }`,
    ) as t.FunctionExpression;
    walk(wrapper, (node) => void (node.loc = node.start = node.end = undefined));
    return wrapper.body.body;
  }

  private counters(): t.Expression {
    return this.frame.variables?.add('counters') ? this.name('counters') : this.countersIn(this.setUp());
  }

  private countersIn(recorder: t.Expression): t.Expression {
    return b.member(b.member(recorder, 'counters'), b.literal(ownerOf(this.frame)));
  }

  private setUp(): t.Expression {
    return b.call(this.name('setUp'), []);
  }

  private name(role: string): t.Identifier {
    return b.name(`_${role}_${this.suffix}`);
  }

  private add(kind: 'functions' | 'calls', node: t.Node): number | undefined {
    const { table, texts, origins } = this;
    const position = positionOf(node);
    const file = position && origins.fileOf(node);
    if (!position || !file) return undefined;
    if (!table.files.includes(file)) {
      table.files.push(file);
      table.lines.push({});
      texts.push(new SourceLines(origins.textOf(file)));
    }
    const number = table.files.indexOf(file);
    const [line] = splitPosition(position);
    table.lines[number][line] = texts[number].markOf(line);
    return table[kind].push([number, position]) - 1;
  }
}

/** The first of the recorder's `counters` is for the calls that are in no counted function's body. */
function ownerOf({ index = -1 }: Frame): number {
  return index + 1;
}

function update(operator: '++' | '--', argument: t.Expression): t.UpdateExpression {
  return { type: 'UpdateExpression', operator, prefix: false, argument };
}

function escape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16)}`;
}
