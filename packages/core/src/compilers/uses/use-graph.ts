// A framework strips the server's code from a client bundle, and then the declarations and imports that only the
// stripped code used. This is the graph that it works on: which top-level declaration uses which.
import type * as t from '@babel/types';
import { Flag, FRAMEWORK_CALL, hasFlag, variableOf } from '../../ast/annotations';
import { staticKey } from '../../ast/names';
import { declaredBy, isCall, isClass, isFunction, isGlobal, targetsOf, withoutExport } from '../../ast/nodes';
import type { Surroundings } from '../../ast/surroundings';
import type { Variable } from '../../ast/variable';
import { contains, walk } from '../../ast/walk';

/** What is known of a file's imports. */
export interface ImportFacts {
  /** Whether the import may be removed, because its module has no side effects. */
  mayRemove(this: void, imported: Variable): boolean;
  /** Whether a bundler may drop a module with side effects if the import looks unused. Slow: it may read many files. */
  needsUse(this: void, imported: Variable, specifier: string): boolean;
  /** Whether a read of the import can neither throw nor load a module. */
  isSafeToRead(this: void, imported: Variable): boolean;
  /** The specifiers of the plugins' own runtimes, which are there to be compiled away. */
  runtimes: readonly string[];
}

/** A top-level variable, or one member of a namespace import. Uses are interned, so `===` compares them. */
export interface Use {
  readonly variable: Variable;
  readonly member?: string;
}

/** Next, React Router, Expo Router, Gatsby and Qwik strip these from the client, whatever they use. */
const SERVER_EXPORT =
  /^(get(ServerSideProps|ServerData|Static(Props|Paths))|generateMetadata|loader|action|(unstable_)?middleware|headers|on(Request|Get|Post|Put|Patch|Delete))$/;

export class UseGraph {
  /**
   * The variables whose uses must be preserved: the imports that may not be removed, and the declarations that depend
   * on one or request a module. In a split file, every top-level declaration.
   */
  readonly tracked: ReadonlySet<Variable>;
  /** The file has both server and client code, judging by a server export, a 'use server' or a framework's call. */
  isSplit = false;
  /** The file uses an import that may not be removed, or has an `import()` or a `require`. */
  dependsOnModules = false;
  /** Reachable from top-level statements that no tool strips. */
  private readonly alwaysUsed: ReadonlySet<Variable>;
  private readonly usedByExports: ReadonlySet<Variable>;
  private readonly edges = new Map<Variable, Set<Variable>>();
  /** For each function and class: what the top-level statement around it uses. */
  private readonly usedAround = new Map<t.Node, Set<Variable>>();
  /** `facts.needsUse` for each import that may not be removed. Each entry is a thunk until it is first needed. */
  private readonly needs = new Map<Variable, boolean | (() => boolean)>();
  private readonly namespaces = new Set<Variable | undefined>();
  private readonly uses = new Map<Variable, Map<string | undefined, Use>>();

  constructor(
    readonly program: t.Program,
    readonly topLevel: ReadonlyMap<string, Variable>,
    readonly facts: ImportFacts,
  ) {
    const [needed, always, exported]: Variable[][] = [[], [], []];
    const users = new Map<Variable, Set<Variable>>();
    for (const statement of program.body) {
      if (statement.type === 'ImportDeclaration') {
        if (facts.runtimes.includes(statement.source.value)) continue;
        for (const { type, local } of statement.specifiers) {
          const variable = variableOf(local);
          if (type === 'ImportNamespaceSpecifier') this.namespaces.add(variable);
          if (!variable?.references || facts.mayRemove(variable)) continue;
          needed.push(variable);
          this.needs.set(variable, () => facts.needsUse(variable, statement.source.value));
        }
        continue;
      }
      for (const piece of piecesOf(statement)) {
        const declared = strippedWith(piece);
        const { used, requestsModule } = this.scan(piece);
        this.dependsOnModules ||= requestsModule;
        for (const variable of declared) {
          this.edges.set(variable, this.edges.has(variable) ? new Set([...this.edges.get(variable)!, ...used]) : used);
          for (const each of used) users.set(each, (users.get(each) ?? new Set<Variable>()).add(variable));
          if (requestsModule) needed.push(variable);
        }
        if (statement.type.startsWith('Export')) exported.push(...declared, ...used);
        else if (declared.length === 0) always.push(...used);
      }
      this.isSplit ||= exportedNames(statement).some((name) => SERVER_EXPORT.test(name));
    }
    this.dependsOnModules ||= needed.length > 0;
    // In a split file, track every declaration: a framework only strips one whose references were in the stripped code.
    const strippable = this.isSplit ? [...this.edges.keys()].filter(({ kind }) => kind !== 'enum') : [];
    this.tracked = reach([...needed, ...strippable], users);
    this.alwaysUsed = reach(always, this.edges);
    this.usedByExports = reach(exported, this.edges);
  }

  useAt(node: t.Node): Use | undefined {
    const isMember = node.type === 'MemberExpression' && this.namespaces.has(variableOf(node.object));
    const member = isMember ? staticKey(node) : undefined;
    const variable = this.topLevelAt(isMember && member !== undefined ? node.object : node);
    if (!variable) return undefined;
    const known = this.uses.get(variable) ?? new Map<string | undefined, Use>();
    if (!known.has(member)) this.uses.set(variable, known.set(member, { variable, member }));
    return known.get(member);
  }

  /** Whether removing `code` could change which modules a bundle holds. */
  matters(code: t.Node): boolean {
    return contains(code, (node) => this.isModuleRequest(node) || this.tracked.has(this.topLevelAt(node)!));
  }

  /** False if `needsUse` is sure to be false. This check is much cheaper. */
  mayMatter(variable: Variable): boolean {
    return this.tracked.has(variable) || this.needs.has(variable);
  }

  /** Whether a bundler may drop a module that has side effects if it finds a top-level variable unused. */
  needsUse(variable: Variable): boolean {
    if (!this.mayMatter(variable)) return false;
    return [...reach([variable], this.edges)].some((each) => {
      const need = this.needs.get(each);
      if (typeof need === 'function') this.needs.set(each, need());
      return this.needs.get(each);
    });
  }

  /** Registers an import that was added for pasted code. It stands for `variable` in the graph of the source, `home`. */
  adopt(imported: Variable, variable: Variable, home: UseGraph): void {
    if (!this.needs.has(imported) && home.mayMatter(variable)) this.needs.set(imported, () => home.needsUse(variable));
  }

  /** Whether a top-level statement or declarator is reachable only from exports, and so is stripped along with them. */
  isOnlyForExports(statement: t.Node): boolean {
    return (
      statement.type === 'ExportDefaultDeclaration' ||
      strippedWith(statement).some((variable) => this.usedByExports.has(variable) && !this.alwaysUsed.has(variable))
    );
  }

  leadsTo(variable: Variable, target: Variable): boolean {
    return reach([variable], this.edges).has(target);
  }

  /** Whether every bundle that keeps the code at `around` also keeps one of the variables. */
  isKeptWith(around: Surroundings, variables: Variable[]): boolean {
    if (variables.some((variable) => this.alwaysUsed.has(variable))) return true;
    let used: Iterable<Variable> = [];
    for (let each: Surroundings | undefined = around; each; each = each.outer)
      used = this.usedAround.get(each.scope) ?? used;
    const reached = reach(used, this.edges);
    return variables.some((variable) => reached.has(variable));
  }

  private scan(statement: t.Node): { used: Set<Variable>; requestsModule: boolean } {
    const used = new Set<Variable>();
    let requestsModule = false;
    walk(statement, (node) => {
      const variable = this.topLevelAt(node);
      if (variable) used.add(variable);
      else if (isFunction(node) || isClass(node)) this.usedAround.set(node, used);
      else if (node.type === 'Directive') this.isSplit ||= node.value.value === 'use server';
      else if (FRAMEWORK_CALL.of(node)) this.isSplit = true;
      else requestsModule ||= this.isModuleRequest(node);
    });
    return { used, requestsModule };
  }

  /** `import(…)` or `require(…)` */
  isModuleRequest(node: t.Node): boolean {
    if (!isCall(node) || !isGlobal(node.callee, 'require'))
      return node.type === 'ImportExpression' || node.type === 'Import';
    const [specifier] = node.arguments;
    return specifier?.type !== 'StringLiteral' || !this.facts.runtimes.includes(specifier.value);
  }

  private topLevelAt(node: t.Node): Variable | undefined {
    const variable = node.type === 'Identifier' || node.type === 'JSXIdentifier' ? variableOf(node) : undefined;
    const isTopLevel = variable && this.topLevel.get(variable.name) === variable;
    return isTopLevel && !hasFlag(node, Flag.Binding) ? variable : undefined;
  }
}

/** The pieces of a top-level statement that tools keep or strip whole: each declarator, or else the statement. */
export function piecesOf(statement: t.Statement): t.Node[] {
  const node = withoutExport(statement);
  return node.type === 'VariableDeclaration' ? node.declarations : [statement];
}

export function declaredByPiece(piece: t.Node): Variable[] {
  return piece.type === 'VariableDeclarator'
    ? targetsOf(piece.id).flatMap((id) => variableOf(id) ?? [])
    : declaredBy(piece);
}

/** The variables whose removal also removes `statement`: those it declares, or a server export in `loader.x = …`. */
function strippedWith(statement: t.Node): Variable[] {
  const value = statement.type === 'ExpressionStatement' ? statement.expression : undefined;
  const target = value?.type === 'AssignmentExpression' && value.left.type === 'MemberExpression' && value.left.object;
  const owner = target ? variableOf(target) : undefined;
  return owner?.exported && SERVER_EXPORT.test(owner.name) ? [owner] : declaredByPiece(statement);
}

function exportedNames(statement: t.Statement): string[] {
  if (statement.type !== 'ExportNamedDeclaration') return [];
  const listed = statement.specifiers.map(({ exported }) => ('name' in exported ? exported.name : exported.value));
  return [...listed, ...declaredBy(statement).map(({ name }) => name)];
}

function reach(start: Iterable<Variable>, edges: ReadonlyMap<Variable, Iterable<Variable>>): Set<Variable> {
  const reached = new Set(start);
  for (const variable of reached) for (const next of edges.get(variable) ?? []) reached.add(next);
  return reached;
}
