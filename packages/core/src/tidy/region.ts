import type * as t from '@babel/types';
import { changesDepth, depthOf, OWN_DEPTH } from '../analyse/function-facts';
import { typeOf } from '../analyse/value-types';
import { Flag, hasFlag, pinnedNamesOf, setFlags, variableOf } from '../ast/annotations';
import { block } from '../ast/build';
import { isUsing } from '../ast/nodes';
import { mapBodies } from '../ast/statements';
import type { Variable } from '../ast/variable';
import { eachChild, mapChildren } from '../ast/walk';

export interface Usage {
  /** The variable is declared in the region, outside any closure, and tidying may remove or rename it. */
  owned: boolean;
  /** Its declarator, if that is a plain `name` or `name = value`. */
  declarator: t.VariableDeclarator | undefined;
  declaration: t.VariableDeclaration | undefined;
  reads: number;
  writes: number;
  /** One of the writes is a plain `name = value`. */
  isOverwritten: boolean;
  captured: boolean;
  /** Some use may run before the declaration, and throw. */
  usedEarly: boolean;
  inJsxTag: boolean;
}

export interface RegionOptions {
  /** Statements of the user's, which use none of the region's variables and stay as they are. */
  sealed?: ReadonlySet<t.Node>;
  /** Whether a variable that the region declares is used nowhere else. By default, all pasted ones. */
  owns?: (variable: Variable) => boolean;
  /** Scalar replacement of this function is over. Until then a guard stays an `if`, which escape analysis reads. */
  isLast?: boolean;
  /** The statements are at the top level. A block there is kept, since it hides its variables from other scripts. */
  isProgram?: boolean;
}

const NO_NAMES: string[] = [];
const NONE: ReadonlySet<t.Node> = new Set();

/** Statements that are being tidied, with a count of how they use each variable. */
export class Region {
  readonly root: t.BlockStatement;
  readonly sealed: ReadonlySet<t.Node>;
  readonly isLast: boolean;
  usage = new Map<Variable, Usage>();
  /** The names of pinned variables in inner scopes. One could shadow a variable whose read is moved into that scope. */
  readonly pinnedNames = new Set<string>();
  // What the region contains, so that a pass with nothing to do can skip its walk.
  hasTry = false;
  hasIf = false;
  hasPattern = false;
  hasLabel = false;
  hasLiteral = false;
  /** `const a = b` */
  hasCopy = false;
  private readonly isProgram: boolean;
  private depth = OWN_DEPTH;
  private readonly countChild = (node: t.Node, key: string): void => this.count(node, key);
  private readonly countAtOwnDepth = (node: t.Node, key: string, parent: t.Node): void => {
    const outer = this.depth;
    this.depth = depthOf(parent, key, outer);
    this.count(node, key);
    this.depth = outer;
  };
  private ownedUsages: Usage[] = [];
  private readonly owns: (variable: Variable) => boolean;

  constructor(
    statements: t.Statement[],
    { sealed = NONE, owns = ({ pasted }) => pasted, isLast = false, isProgram = false }: RegionOptions,
  ) {
    this.isLast = isLast;
    this.isProgram = isProgram;
    this.root = block(statements);
    this.sealed = sealed;
    this.owns = owns;
  }

  /** The usage of an owned variable that is declared as `name` or `name = value`, and never used before that. */
  ownedUsage(variable: Variable | undefined): Usage | undefined {
    const usage = variable && this.usage.get(variable);
    return usage?.owned && usage.declarator && !usage.usedEarly ? usage : undefined;
  }

  /** Rewrites the statement lists outside closures, innermost first. `rewrite` returns nothing for no change. */
  rewriteLists(rewrite: (list: t.Statement[], owner: t.Node) => t.Statement[] | undefined): boolean {
    let changed = false;
    const step = (list: t.Statement[], owner: t.Node): t.Statement[] => {
      for (const statement of list) if (!this.isSealed(statement)) mapBodies(statement, step);
      const result = rewrite(list, owner);
      changed ||= result !== undefined;
      return result ?? list;
    };
    this.root.body = step(this.root.body, this.root);
    return changed;
  }

  /** Rewrites the statements outside closures one by one. */
  rewriteStatements(rewrite: (statement: t.Statement) => t.Statement[] | undefined): boolean {
    return this.rewriteLists((list) => {
      let result: t.Statement[] | undefined;
      list.forEach((statement, index) => {
        const replacement = this.isSealed(statement) ? undefined : rewrite(statement);
        if (replacement) (result ??= list.slice(0, index)).push(...replacement);
        else result?.push(statement);
      });
      return result;
    });
  }

  /** Rewrites every node, innermost first. */
  rewriteNodes(rewrite: (node: t.Node, key: string) => t.Node): void {
    const step = (node: t.Node, key: string): t.Node => {
      if (node.type === 'Identifier') return rewrite(node, key);
      if (this.isSealed(node)) return node;
      mapChildren(node, step);
      return rewrite(node, key);
    };
    if (!this.isProgram) return void step(this.root, 'body');
    mapChildren(this.root, step);
    this.root.body = (rewrite({ ...this.root, type: 'Program', sourceType: 'module' }, 'body') as t.Program).body;
  }

  /** Whether the usage of any owned, plainly declared variable passes the test. Passes use this to skip their walk. */
  has(test: (usage: Usage, init: t.Expression | null | undefined) => unknown): boolean {
    return this.ownedUsages.some((usage) => test(usage, usage.declarator!.init));
  }

  recount(): void {
    this.usage = new Map();
    this.hasLabel = this.hasIf = this.hasPattern = this.hasLiteral = this.hasCopy = false;
    this.count(this.root, 'body');
    this.ownedUsages = [];
    for (const [variable, usage] of this.usage) {
      if (usage.owned) updateFacts(variable, usage);
      if (usage.owned && usage.declarator && !usage.usedEarly) this.ownedUsages.push(usage);
    }
  }

  private count(node: t.Node, key: string): void {
    const { type } = node;
    if (type === 'Identifier' || type === 'JSXIdentifier') return this.countUse(node);
    if (this.isSealed(node)) return;
    this.noteSyntax(node);
    eachChild(node, changesDepth(node) ? this.countAtOwnDepth : this.countChild);
    if (type === 'AssignmentExpression' && node.operator === '=') this.noteOverwrite(node.left);
    else if (type === 'VariableDeclaration' && key !== 'left' && !isUsing(node)) this.noteDeclaration(node);
  }

  private noteSyntax(node: t.Node): void {
    switch (node.type) {
      case 'TryStatement':
        return void (this.hasTry = true);
      case 'IfStatement':
        return void (this.hasIf = true);
      case 'LabeledStatement':
        return void (this.hasLabel = true);
      case 'ArrayPattern':
      case 'ObjectPattern':
        return void (this.hasPattern = true);
      case 'ArrayExpression':
      case 'ObjectExpression':
        return void (this.hasLiteral = true);
      case 'VariableDeclarator':
        return void (this.hasCopy ||= node.init?.type === 'Identifier');
      default:
        for (const name of pinnedNamesOf(node)?.keys() ?? NO_NAMES) this.pinnedNames.add(name);
    }
  }

  private isSealed(node: t.Node): boolean {
    return this.sealed.size > 0 && this.sealed.has(node);
  }

  private noteOverwrite(target: t.Node): void {
    const usage = this.usage.get(variableOf(target)!);
    if (usage) usage.isOverwritten = true;
  }

  private noteDeclaration(declaration: t.VariableDeclaration): void {
    for (const declarator of declaration.declarations) {
      const usage = this.usage.get(variableOf(declarator.id)!);
      if (!usage) continue;
      usage.declarator = declarator;
      usage.declaration = declaration;
    }
  }

  private countUse(node: t.Node): void {
    const { inClosure } = this.depth;
    const variable = variableOf(node);
    if (!variable || !this.owns(variable)) return;
    let usage = this.usage.get(variable);
    if (!usage) {
      usage = {
        owned: false,
        declarator: undefined,
        declaration: undefined,
        reads: 0,
        writes: 0,
        isOverwritten: false,
        captured: false,
        usedEarly: false,
        inJsxTag: false,
      };
      this.usage.set(variable, usage);
    }
    if (hasFlag(node, Flag.Binding)) {
      usage.owned = !inClosure && !variable.pinned;
      return;
    }
    if (hasFlag(node, Flag.Write)) usage.writes++;
    else usage.reads++;
    usage.captured ||= inClosure;
    usage.usedEarly ||= !hasFlag(node, Flag.Initialised);
    usage.inJsxTag ||= node.type === 'JSXIdentifier';
    // Clears a stale flag: the closure that this use was in may have been inlined since.
    if (usage.owned && !inClosure) setFlags(node, 0, Flag.FromClosure);
  }
}

/** Updates a variable's facts from the new counts, since inlining may have removed its closures and writes. */
function updateFacts(variable: Variable, { declarator, declaration, writes, captured, usedEarly }: Usage): void {
  variable.captured = captured;
  variable.readEarly = usedEarly;
  variable.writtenElsewhere = captured && writes > 0;
  if (writes > 0 || !declarator?.init || !declaration || declaration.kind === 'var') return;
  variable.reassigned = false;
  variable.valueType = typeOf(declarator.init);
  if (declaration.declarations.length === 1 && variable.pasted) variable.kind = declaration.kind = 'const';
}
