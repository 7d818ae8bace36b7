/** Collects the parameters and variables of one loop, and wraps its code in a function. */
export class Template {
  private readonly uses = new Map<string, number>();
  private readonly parameters: string[] = [];
  private readonly setup: string[] = [];
  private readonly conditions: string[] = [];

  /** `errorPrefix` starts the messages that the loop throws. `strict`: it will be pasted into strict code. */
  constructor(
    readonly errorPrefix: string,
    readonly strict = false,
  ) {}

  /** A name that nothing else in the template has: `value`, then `value2`. */
  name(base: string): string {
    const use = (this.uses.get(base) ?? 0) + 1;
    this.uses.set(base, use);
    return use === 1 ? base : `${base}${use}`;
  }

  /** Adds a parameter, which receives the call's next argument. */
  parameter(base: string, { rest = false } = {}): string {
    const name = this.name(base);
    this.parameters.push(rest ? `...${name}` : name);
    return name;
  }

  /** Adds a statement that runs before the loop. */
  prepare(statement: string): void {
    this.setup.push(statement);
  }

  constant(base: string, value: string): string {
    const name = this.name(base);
    this.prepare(`const ${name} = ${value};`);
    return name;
  }

  variable(base: string, value?: string): string {
    const name = this.name(base);
    this.prepare(value === undefined ? `let ${name};` : `let ${name} = ${value};`);
    return name;
  }

  /** The loop is not entered, and its source not touched, unless `condition` holds. */
  require(condition: string): void {
    this.conditions.push(condition);
  }

  /** The statements that were prepared since the last call, followed by `loop`. */
  statements(loop: string): string {
    const guarded = this.conditions.length > 0 ? `if (${this.conditions.join(' && ')}) { ${loop} }` : loop;
    return [...this.setup.splice(0), guarded].join('\n');
  }

  function(body: string): string {
    return `function (${this.parameters.join(', ')}) {\n${body}\n}`;
  }
}
