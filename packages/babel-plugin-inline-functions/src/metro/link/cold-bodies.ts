// Most of a hot module is cold. While the engine runs, the body of each cold function is replaced by a stub that only
// shows which outer variables it reads and writes. Its text then goes into the bundle as it was.
//
//     function reset(a) { …count = limit… }    →    function reset(a) { 'cold'; { let …; } count = null; return [count, limit]; }
import type * as t from '@babel/types';
import {
  annotation,
  clone,
  eachChild,
  Flag,
  hasFlag,
  isFunction,
  name,
  variableOf,
  walk,
  type Variable,
} from '@inline/core/ast';
import { renameVariables } from '@inline/core/steps';
import type { BundledModule } from './lowered-module';

interface Cold {
  module: BundledModule;
  body: t.BlockStatement;
  free: Variable[];
}

const COLD = annotation<Cold>('cold');

/** A stub saves nothing on a body with fewer characters than this. */
const SHORTEST_COLD_BODY = 40;

/** The functions around the `needed` nodes stay in the tree. */
export function stubColdBodies(root: t.Function, module: BundledModule, needed: ReadonlySet<t.Node>): void {
  const cold: t.Function[] = [];
  /** Returns whether the node has a warm function in it. */
  const visit = (node: t.Node): boolean => {
    const before = cold.length;
    let isWarm = node.type === 'WithStatement' || needed.has(node);
    eachChild(node, (child) => void (isWarm = visit(child) || isWarm));
    if (!isFunction(node)) return isWarm;
    isWarm ||= node === root || module.isInProfile(node);
    if (!isWarm) cold.splice(before, Infinity, node);
    return isWarm;
  };
  visit(root);
  for (const fn of cold)
    if (fn.body.type === 'BlockStatement' && fn.body.end! - fn.body.start! >= SHORTEST_COLD_BODY)
      fn.body = stubFor(fn.body, module);
}

function stubFor(body: t.BlockStatement, module: BundledModule): t.BlockStatement {
  const [declared, used, written] = [new Set<Variable>(), new Set<Variable>(), new Set<Variable>()];
  walk(body, (node) => {
    const variable = variableOf(node);
    if (!variable || variable.kind === 'label') return;
    (hasFlag(node, Flag.Binding) || node.type === 'ClassDeclaration' ? declared : used).add(variable);
    if (hasFlag(node, Flag.Write)) written.add(variable);
  });
  const free = [...used].filter((variable) => !declared.has(variable));
  // Its own names are declared, so that no outer variable is renamed to one of them. In a block they hide no free one.
  const ownNames = [...new Set([...declared].map((variable) => variable.name))];
  const propertyOf = (object: t.Expression): t.MemberExpression => ({
    type: 'MemberExpression',
    object,
    property: name('x'),
    computed: false,
  });
  const run = (expression: t.Expression): t.Statement => ({ type: 'ExpressionStatement', expression });
  const write = (left: t.Identifier | t.MemberExpression): t.Statement =>
    run({ type: 'AssignmentExpression', operator: '=', left, right: { type: 'NullLiteral' } });
  const stub: t.BlockStatement = {
    type: 'BlockStatement',
    // The directive keeps the stub from being pasted, and `delete` keeps the code around it from being made strict.
    directives: [...body.directives, { type: 'Directive', value: { type: 'DirectiveLiteral', value: 'cold' } }],
    body: [
      {
        type: 'BlockStatement',
        directives: [],
        body: ownNames.map((text) => ({
          type: 'VariableDeclaration',
          kind: 'let',
          declarations: [{ type: 'VariableDeclarator', id: name(text) }],
        })),
      },
      run({
        type: 'UnaryExpression',
        operator: 'delete',
        prefix: true,
        argument: propertyOf({ type: 'ThisExpression' }),
      }),
      ...free.filter((variable) => written.has(variable)).map((variable) => write(name(variable.name))),
      ...free
        .filter(({ kind, writtenElsewhere }) => kind === 'global' && writtenElsewhere)
        .map((variable) => write(propertyOf(name(variable.name)))),
      {
        type: 'ReturnStatement',
        argument: { type: 'ArrayExpression', elements: free.map((variable) => name(variable.name)) },
      },
    ],
  };
  return COLD.set(stub, { module, body, free });
}

/** The real bodies need their free variables, so no pass may put a value in the place of one. Call it once they are resolved. */
export function retainFreeVariables(program: t.Program): void {
  walk(program, (node) => {
    if (!COLD.of(node)) return true;
    for (const id of freeInStub(node as t.BlockStatement)) variableOf(id)!.retained = true;
    return false;
  });
}

function freeInStub({ body }: t.BlockStatement): t.Identifier[] {
  return ((body.at(-1) as t.ReturnStatement).argument as t.ArrayExpression).elements as t.Identifier[];
}

/** Puts the bodies back. Returns those functions whose body is still what their module's text has. */
export function restoreColdBodies(program: t.Program): Map<t.Function, BundledModule> {
  const unchanged = new Map<t.Function, BundledModule>();
  walk(program, (node) => {
    const cold = isFunction(node) && COLD.of(node.body);
    if (!cold) return true;
    const names = freeInStub(node.body as t.BlockStatement).map((id) => id.name);
    const renamed = new Map(
      cold.free.map((variable, at) => [variable, names[at]] as const).filter(([{ name: old }, text]) => old !== text),
    );
    node.body = renamed.size > 0 ? cold.module.locate(clone(cold.body)) : cold.body;
    if (renamed.size > 0) renameVariables(node.body, renamed);
    else unchanged.set(node, cold.module);
    return false;
  });
  return unchanged;
}
