// Lets pasted code use the variables of a scope that its site cannot see, such as a wrapper function or another module.
// That scope must run only once, so that one variable outside it can stand for one inside.
//
//     (function () {                     var limit2, count;
//       var limit = 8;                   (function () {
//       var count = 0;           →         var limit = 8; limit2 = limit;      a constant gets a mirror
//       …                                  count = 0;                          any other variable is lifted out
import type * as t from '@babel/types';
import type { Skip } from '@inline/core';
import {
  assign,
  binary,
  contains,
  createTemporary,
  declaration,
  declarator,
  declaredBy,
  isClass,
  isFunction,
  isFunctionLiteral,
  literal,
  mapLists,
  reference,
  statement,
  targetsOf,
  variableOf,
  withoutComments,
  type Surroundings,
  type Variable,
} from '@inline/core/ast';
import { GETS_DECLARATIONS } from '@inline/core/steps';
import { Captures } from './captures';
import { DeadBranches } from './dead-branches';
import { isBody, type Definition, type Nesting } from './nesting';

interface Declared {
  /** The function body, or the program, that declares it. */
  body: Surroundings;
  init: t.Expression | undefined;
}

const privateState = (variable: Variable): Skip => ({ code: 'CLOSURE', detail: variable.name });

export class Sharing {
  /** The variables that we declare: new ones, and those that are lifted. */
  private readonly declared = new Map<Variable, Declared>();
  private readonly mirrors = new Map<Variable, Variable>();
  private readonly lifted = new Set<Variable>();
  /** The functions whose own variables are mirrored or lifted. */
  private readonly owners = new Set<t.Node>();
  private readonly captures: Captures;
  private readonly guards = new Map<t.Node, Map<t.Node, Variable>>();
  private readonly hoistable = new Map<Variable, Definition>();

  /** `mayRunAgain`: the program is a script that may be included twice, and whose runs would share its top level. */
  constructor(
    private readonly nesting: Nesting,
    private readonly mayRunAgain = false,
  ) {
    this.captures = new Captures(nesting);
  }

  /** A new variable at the top of `body`. */
  declare(name: string, body: Surroundings, init?: t.Expression): Variable {
    const variable = { ...createTemporary(name, 'var'), unnamed: false, captured: true, removable: true, home: body };
    this.declared.set(variable, { body, init });
    GETS_DECLARATIONS.set(body.scope, true);
    return variable;
  }

  /** Why no variable of `body` can stand for `variable`, which is declared inside it. */
  obstacle(variable: Variable, body: Surroundings): Skip | undefined {
    const { home, kind } = variable;
    if (!home || !this.runsOnceIn(home, body)) return privateState(variable);
    if (this.declared.has(variable)) return undefined;
    if (kind === 'self')
      return !variable.reassigned && this.isClassMadeOnce(home.scope, body)
        ? this.captures.obstacle(home.scope)
        : privateState(variable);
    const isPlain = !variable.pinned && !variable.irregular && !variable.redeclared;
    if (!isPlain || !(isBody(home) || (kind === 'param' && home.scope === home.activation)))
      return privateState(variable);
    // Mirrors are filled in the body. A function among the parameters may run before that.
    const owner = isFunction(home.activation) ? home.activation : undefined;
    if (owner && (owner.body.type !== 'BlockStatement' || owner.params.some((each) => contains(each, isFunction))))
      return privateState(variable);
    const canBeLifted = kind === 'var' || (kind === 'let' && !variable.readEarly);
    return !this.needsLifting(variable) || canBeLifted ? undefined : privateState(variable);
  }

  /** Whether `node` is a class of which each run of `body` makes at most one. */
  isClassMadeOnce(node: t.Node, body: Surroundings): boolean {
    const definition = isClass(node) && this.nesting.definitions.get(node);
    return !!definition && !definition.isInLoop && this.runsOnceIn(definition.home, body);
  }

  /** The variable of `body` that stands for `variable`. There must be no `obstacle`. */
  share(variable: Variable, body: Surroundings): Variable {
    if (this.declared.has(variable)) return this.moveOut(variable, body);
    const home = variable.home!;
    // `finish` has to find its declaration as it is written.
    variable.retained = true;
    if (this.needsLifting(variable)) {
      this.owners.add(home.activation);
      this.lifted.add(Object.assign(variable, { writtenElsewhere: true, home: body }));
      this.declared.set(variable, { body, init: undefined });
      return variable;
    }
    const known = this.mirrors.get(variable);
    if (known) return this.moveOut(known, body);
    const mirror = this.declare(variable.name, body);
    this.mirrors.set(variable, mirror);
    if (variable.kind === 'self') this.captures.add(home.scope, mirror);
    else this.owners.add(home.activation);
    return mirror;
  }

  obstacleToGuard({ node }: Definition): Skip | undefined {
    return this.captures.obstacle(node);
  }

  /**
   * A variable of `body` that holds the function once it is made. Until then it is NaN, which equals no callee. A JIT only
   * takes a variable for a constant if it is written once, so where it can be, the function is made at the top of `body`.
   */
  guardFor(definition: Definition, name: string, body: Surroundings): Variable {
    const { node, home, isInLoop } = definition;
    const guards = this.guards.get(node) ?? this.guards.set(node, new Map()).get(node)!;
    if (!guards.has(body.scope)) {
      const guard = this.declare(name, body, binary('/', literal(0), literal(0)));
      guards.set(body.scope, Object.assign(guard, { reassigned: true, writtenElsewhere: true }));
      this.captures.add(node, guard);
      if (isFunctionLiteral(node) && !isInLoop && this.nesting.runsOnce(home.activation))
        this.hoistable.set(guard, definition);
    }
    return guards.get(body.scope)!;
  }

  /**
   * Declares the mirrors at `top` wherever that means the same. Returns the variables that code may read while they are
   * unset: those that are lifted, the mirrors of such variables, and those that are left in a function.
   */
  moveMirrorsOut(top: Surroundings): Set<Variable> {
    const mayBeUnset = new Set(this.lifted);
    for (const [{ kind, readEarly }, mirror] of this.mirrors) {
      const isOnce = this.nesting.runsOnce(mirror.home!.activation);
      if (isOnce) this.moveOut(mirror, top);
      if (!isOnce || (readEarly && kind === 'var')) mayBeUnset.add(mirror);
    }
    return mayBeUnset;
  }

  /** Writes the declarations and assignments. Call it once all is inlined. */
  finish(program: t.Program): void {
    for (const owner of this.owners) this.rewriteDeclarations(owner as t.Function & { body: t.BlockStatement });
    for (const variable of this.lifted) Object.assign(variable, { kind: 'var', pasted: true });
    let branches: DeadBranches | undefined;
    for (const [guard, { node, home }] of this.hoistable) {
      // A guard that a copy of its site has moved outwards cannot take its function along.
      if (this.declared.get(guard)!.body.scope !== home.scope) continue;
      if (!(branches ??= new DeadBranches(program)).separates(node, home.activation)) this.captures.hoist(node, guard);
    }
    for (const [guard, fn] of this.captures.finish(program)) this.declared.get(guard)!.init = fn;
    const byScope = new Map<t.Node, t.VariableDeclarator[]>();
    for (const [variable, { body, init }] of this.declared)
      if (!byScope.get(body.scope)?.push(declarator(variable, init)))
        byScope.set(body.scope, [declarator(variable, init)]);
    for (const [scope, declarators] of byScope)
      (scope as t.BlockStatement).body.unshift(declaration('var', declarators));
  }

  /**
   * A mirror is filled once the whole declarator has run. A default in a pattern can call a function before that, and so
   * can a getter, if the function is there already.
   */
  private needsLifting(variable: Variable): boolean {
    const pattern = this.nesting.patterns.get(variable);
    const runsCode = (node: t.Node): boolean =>
      node.type === 'AssignmentPattern' || ('computed' in node && !!node.computed);
    return (
      variable.reassigned ||
      (!!pattern && ((variable.kind === 'var' && variable.readEarly) || contains(pattern, runsCode)))
    );
  }

  private runsOnceIn(inner: Surroundings, body: Surroundings): boolean {
    return !(this.mayRunAgain && !body.outer) && this.nesting.runsOnceIn(inner.activation, body.activation);
  }

  private moveOut(variable: Variable, body: Surroundings): Variable {
    const declared = this.declared.get(variable)!;
    for (let each = declared.body.outer; each; each = each.outer)
      if (each.scope === body.scope) variable.home = declared.body = body;
    return variable;
  }

  private rewriteDeclarations({ params, body }: t.Function & { body: t.BlockStatement }): void {
    const copies = (variables: Variable[]): t.Statement[] =>
      variables.flatMap((variable) => {
        const mirror = this.mirrors.get(variable);
        return mirror ? statement(assign(mirror, reference(variable))) : [];
      });
    const hoisted = [
      ...params.flatMap((param) => targetsOf(param)),
      ...body.body.flatMap((node) => (node.type === 'FunctionDeclaration' && node.id) || []),
    ];
    const rewrite = (node: t.Statement): t.Statement[] => {
      if (node.type === 'ClassDeclaration') return [node, ...copies(declaredBy(node))];
      const isShared = (variable: Variable): boolean => this.mirrors.has(variable) || this.lifted.has(variable);
      if (node.type !== 'VariableDeclaration' || !declaredBy(node).some(isShared)) return [node];
      return node.declarations.flatMap((each, index) => {
        const single = { ...(index === 0 ? node : withoutComments(node)), declarations: [each] };
        const variables = declaredBy(single);
        if (!variables.some((variable) => this.lifted.has(variable))) return [single, ...copies(variables)];
        // A pattern may also declare variables that stay here.
        const staying = variables.filter((variable) => !this.lifted.has(variable)).map((id) => declarator(id));
        return [
          ...(staying.length > 0 ? [declaration(node.kind === 'var' ? 'var' : 'let', staying)] : []),
          ...(each.init ? [{ ...statement(assign(each.id, each.init)), loc: each.loc }] : []),
          ...copies(variables),
        ];
      });
    };
    body.body = [
      ...copies(hoisted.map((id) => variableOf(id)!)),
      ...mapLists(body.body, (list) => list.flatMap(rewrite)),
    ];
  }
}
