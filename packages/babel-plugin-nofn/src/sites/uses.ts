import type * as t from '@babel/types';
import { suggestion, type Engine } from '@inline/core';
import {
  eachChild,
  Flag,
  hasFlag,
  isCall,
  isMember,
  isWrapper,
  staticKey,
  variableOf,
  type Call,
} from '@inline/core/ast';
import { arityOf, namesOf, type StepKind } from '../loops';
import type { Bindings } from './bindings';

export interface Link {
  name: string;
  call: Call;
}

/** One reference to nofn, with the members and calls on it, as in `nofn.chain(rows).map(f).sum()`. */
export interface NofnUse {
  name: string;
  isGlobal: boolean;
  /** The whole expression. */
  node: t.Node;
  /** The loop, or the reason why it cannot become one. */
  form: Loop | string;
}

export interface Loop {
  kind: 'direct' | 'chain' | 'async';
  links: Link[];
  discarded: boolean;
}

export function findUses(engine: Engine, bindings: Bindings): NofnUse[] {
  const uses: NofnUse[] = [];
  const ancestors: t.Node[] = [];
  const visit = (node: t.Node): void => {
    const variable = variableOf(node);
    const path = variable && !hasFlag(node, Flag.Binding) ? bindings.get(variable) : undefined;
    const use = path && new UseReader(engine, node, ancestors).read(path);
    if (use) uses.push({ ...use, isGlobal: variable!.kind === 'global' });
    ancestors.push(node);
    eachChild(node, visit);
    ancestors.pop();
  };
  visit(engine.program);
  return uses;
}

/** Climbs from a reference to nofn through the members and calls on it. */
class UseReader {
  private level: number;

  constructor(
    private readonly engine: Engine,
    private node: t.Node,
    private readonly ancestors: t.Node[],
  ) {
    this.level = ancestors.length - 1;
  }

  read(imported: string[]): Omit<NofnUse, 'isGlobal'> | undefined {
    const path = [...imported];
    const next = (): string | undefined => path.shift() ?? this.member();
    let name = next();
    // The module and its default export have the same members.
    if (name === 'default' || name === 'nofn') name = next();
    if (name === undefined) {
      const parent = this.parent();
      // `typeof nofn` works even if there is no `nofn` at run time.
      return parent.type === 'UnaryExpression' && parent.operator === 'typeof'
        ? undefined
        : this.use('nofn', 'is used as a value');
    }
    if (name === 'async') return this.readAsync(next());
    const kind = arityOf('source', name) ? 'source' : 'direct';
    this.checkName(`nofn.${name}`, name, ['direct', 'source'], ['async']);
    const call = path.length === 0 ? this.call(`nofn.${name}`, kind, name) : undefined;
    if (!call) return this.use(`nofn.${name}`, 'is used as a value');
    return kind === 'source' ? this.readChain({ name, call }) : this.loop(`nofn.${name}`, 'direct', [{ name, call }]);
  }

  private readAsync(name: string | undefined): Omit<NofnUse, 'isGlobal'> {
    if (name === undefined) return this.use('nofn.async', 'is used as a value');
    const title = `nofn.async.${name}`;
    this.checkName(title, name, ['async']);
    const call = this.call(title, 'async', name);
    if (!call) return this.use(title, 'is used as a value');
    if (this.parent().type !== 'AwaitExpression') return this.use(title, 'is not awaited on the spot');
    this.climb();
    return this.loop(title, 'async', [{ name, call }]);
  }

  private readChain(source: Link): Omit<NofnUse, 'isGlobal'> {
    const title = `nofn.${source.name}`;
    const links = [source];
    for (let name = this.member(); name !== undefined; name = this.member()) {
      this.checkName(`${title}(…).${name}`, name, ['stage', 'end']);
      const kind = arityOf('stage', name) ? 'stage' : 'end';
      const call = this.call(`${title}(…).${name}`, kind, name);
      if (!call) break;
      links.push({ name, call });
      if (kind === 'end') return this.loop(title, 'chain', links);
    }
    return this.use(title, 'starts a chain that is stored or passed on, with no end such as `.toArray()`');
  }

  private use(name: string, form: NofnUse['form']): Omit<NofnUse, 'isGlobal'> {
    return { name, node: this.node, form };
  }

  private loop(name: string, kind: Loop['kind'], links: Link[]): Omit<NofnUse, 'isGlobal'> {
    const hasKnownArguments = ({ name: step, call }: Link): boolean =>
      call.arguments.every(({ type }, index) => type !== 'SpreadElement' || (step === 'assign' && index > 0));
    const discarded = this.ancestors[this.level].type === 'ExpressionStatement';
    return this.use(
      name,
      links.every(hasKnownArguments) ? { kind, links, discarded } : 'gets its arguments from a spread',
    );
  }

  private parent(): t.Node {
    while (isWrapper(this.ancestors[this.level])) this.node = this.ancestors[this.level--];
    return this.ancestors[this.level];
  }

  private climb(): void {
    this.node = this.ancestors[this.level--];
  }

  private member(): string | undefined {
    const parent = this.parent();
    const key = isMember(parent) && parent.object === this.node ? staticKey(parent) : undefined;
    if (key !== undefined) this.climb();
    return key;
  }

  private call(title: string, kind: StepKind, name: string): Call | undefined {
    const parent = this.parent();
    if (!isCall(parent) || parent.callee !== this.node) return undefined;
    this.climb();
    const { min, max } = arityOf(kind, name)!;
    const count = parent.arguments.length;
    if ((count >= min && count <= max) || parent.arguments.some(({ type }) => type === 'SpreadElement')) return parent;
    const wanted = min === max ? `${min}` : max === Infinity ? `at least ${min}` : `${min} to ${max}`;
    const noun = (max === Infinity ? min : max) === 1 ? 'argument' : 'arguments';
    throw this.engine.report.error('NOFN_ARGUMENT_COUNT', title, parent, `takes ${wanted} ${noun}, but gets ${count}`);
  }

  private checkName(title: string, name: string, kinds: StepKind[], others: string[] = []): void {
    const known = [...kinds.flatMap(namesOf), ...others];
    const place = isMember(this.node) ? this.node.property : this.node;
    if (known.includes(name)) return;
    const wantsArray = kinds.includes('end') && (name === 'value' || Object.hasOwn(Array.prototype, name));
    const hint = wantsArray ? ' End the chain with `.toArray()` to get an array.' : suggestion(name, known);
    throw this.engine.report.error('NOFN_UNKNOWN_METHOD', title, place, hint);
  }
}
