// The functions of a source file with their calls, as far as is needed to place a sample.
import type * as t from '@babel/types';
import { eachChild, isCall, isClass, isFunction, isLoop, isMember, keyOf, unwrap } from '@inline/core/ast';
import { syntaxesOf } from '../../adapters/syntaxes';
import type { Babel } from '../../load-babel';

type Point = Pick<t.SourceLocation['start'], 'line' | 'column'>;

export interface Body {
  node: t.Function | t.Program;
  /** The variable or property that holds the function. A source map may point there. */
  owner?: t.Node;
  /** What a call may know it by. */
  names: string[];
  calls: (t.CallExpression | t.OptionalCallExpression | t.NewExpression)[];
}

export class Outline {
  /** Each comes before those inside it. Empty if the file cannot be parsed. */
  private readonly bodies: Body[] = [];
  /** `b` → `a`, for `import { a as b }` */
  private readonly imported = new Map<string, string>();

  constructor(file: string, text: string, babel: Babel) {
    const program = parse(file, text, babel);
    if (!program) return;
    const open = (body: Body): void => {
      this.bodies.push(body);
      const loops: t.Node[] = [];
      const repeats = (call: t.Node): boolean =>
        body.node !== program || loops.some((loop) => holds(loop, call.loc!.start));
      const visit = (node: t.Node, _key: string, parent: t.Node): void => {
        if (isFunction(node)) return open({ node, ...naming(node, parent, classNames), calls: [] });
        // Outside a loop, the top level runs once, however long its calls take.
        if (isLoop(node)) loops.push(node);
        else if ((isCall(node) || node.type === 'NewExpression') && repeats(node)) body.calls.push(node);
        else if (isClass(node)) classNames.set(node.body, lastName(node.id ?? ownerName(node, parent)));
        else if (node.type === 'ImportSpecifier') this.imported.set(node.local.name, lastName(node.imported));
        eachChild(node, visit);
      };
      eachChild(body.node, visit);
    };
    const classNames = new Map<t.Node, string>();
    open({ node: program, names: [], calls: [] });
  }

  bodyAt(point: Point, isTopLevel: boolean): Body | undefined {
    const around = this.bodies.filter(({ node, owner }) => holds(owner ?? node, point));
    return (!isTopLevel && around.at(-1)) || this.bodies[0];
  }

  /** The calls in `caller` that may have reached `callee`. `point` is where the caller was, if the engine says. */
  callsOf(caller: Body, callee: Body, point: Point | undefined): t.Node[] {
    const named = caller.calls.filter((call) => {
      const fn = unwrap(call.callee);
      const name = lastName(isMember(fn) && keyOf(fn) === 'call' ? fn.object : fn);
      return !!name && callee.names.includes(this.imported.get(name) ?? name);
    });
    const innermost = (calls: t.Node[]): t.Node | undefined =>
      point && calls.filter((call) => holds(call, point)).at(-1);
    const exact = innermost(named) ?? innermost(caller.calls);
    return exact ? [exact] : named;
  }
}

function naming(fn: t.Function, parent: t.Node, classNames: Map<t.Node, string>): Pick<Body, 'owner' | 'names'> {
  if (fn.type === 'ClassMethod' && fn.kind === 'constructor') return { names: [classNames.get(parent)!] };
  const held = ownerName(fn, parent);
  const own = 'key' in fn ? fn.key : 'id' in fn ? fn.id : undefined;
  return { owner: held && parent, names: [own, held].map(lastName) };
}

function ownerName(value: t.Node, parent: t.Node): t.Node | undefined {
  if (parent.type === 'VariableDeclarator') return parent.id;
  if (parent.type === 'AssignmentExpression') return parent.left;
  return 'key' in parent && 'value' in parent && parent.value === value ? parent.key : undefined;
}

/** `c` in `a.b.c` and `(0, a.c)` */
function lastName(expression: t.Node | null | undefined): string {
  const node = expression && unwrap(expression);
  if (!node) return '';
  if (node.type === 'SequenceExpression') return lastName(node.expressions.at(-1));
  if (node.type === 'PrivateName') return `#${node.id.name}`;
  if (node.type === 'StringLiteral') return node.value;
  return (isMember(node) ? keyOf(node) : node.type === 'Identifier' && node.name) || '';
}

function holds({ loc }: t.Node, point: Point): boolean {
  const isAfter = ({ line, column }: Point): boolean => (point.line - line || point.column - column) >= 0;
  return isAfter(loc!.start) && !isAfter(loc!.end);
}

function parse(file: string, text: string, babel: Babel): t.Program | undefined {
  for (const { sourceType, plugins } of syntaxesOf(file, text, babel.version)) {
    try {
      const parserOpts = { sourceType, plugins, allowReturnOutsideFunction: true };
      return babel.parseSync(text, { configFile: false, babelrc: false, browserslistConfigFile: false, parserOpts })!
        .program;
    } catch {
      // The next syntax may fit.
    }
  }
  return undefined;
}
