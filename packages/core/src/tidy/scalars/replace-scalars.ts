// Scalar replacement: an object gets one variable for each field, and is only allocated where it escapes.
//
//     let at = new Vec(0, 0); for (…) at = new Vec(at.x + 1, at.y); return at;
//         →    let atX = 0, atY = 0; for (…) atX += 1; return new Vec(atX, atY);
import type * as t from '@babel/types';
import type { Body } from '../../analyse/escape/alias-groups';
import { variableOf } from '../../ast/annotations';
import { declaration, type DeclarationKind } from '../../ast/build';
import { inheritComments, replacing } from '../../ast/comments';
import { mapLists } from '../../ast/statements';
import { topSurroundings } from '../../ast/surroundings';
import type { Variable } from '../../ast/variable';
import { mapChildren } from '../../ast/walk';
import type { Region } from '../region';
import { shapeOf } from '../shapes';
import { GroupRewriter } from './group-rewriter';
import { planReplacements, type PlanOptions } from './plan';

/** Returns the variables that it has replaced, with their fields and tags. */
export function replaceScalars(body: Body, options: PlanOptions & { hasTry: boolean }): Variable[] {
  const groups = planReplacements(body, options).map((plan) => new GroupRewriter(plan, options.hasTry));
  if (groups.length === 0) return [];
  rewriteExpressions(body, groups);
  rewriteStatements(body, groups);
  return groups.flatMap((group) => group.fields.all());
}

/** Scalar replacement as a tidy pass. After it, the callback in `match(v, { some: f })` can be inlined. */
export function replaceLocalLiterals(region: Region): boolean {
  const mayHoldLiteral = region.has(
    ({ reads, declarator }, init) => reads > 0 && (init ? shapeOf(init) : variableOf(declarator!.id)!.isResult),
  );
  if (!region.hasLiteral || !mayHoldLiteral) return false;
  // The surroundings only matter for classes.
  const body: Body = { list: region.root.body, params: [], around: topSurroundings(region.root, 'unknown') };
  const replaced = replaceScalars(body, { owns: (variable) => !!region.ownedUsage(variable), hasTry: region.hasTry });
  region.root.body = body.list;
  return replaced.length > 0;
}

function rewriteExpressions(body: Body, groups: GroupRewriter[]): void {
  const builders = new Map(groups.flatMap((group) => group.expressionBuilders()));
  const replace = (node: t.Node): t.Node => {
    mapChildren(node, replace);
    const replacement = builders.get(node)?.();
    return replacement ? inheritComments(replacement, node) : node;
  };
  body.list.forEach(replace);
}

function rewriteStatements(body: Body, groups: GroupRewriter[]): void {
  const before = new Map<t.Node | undefined, t.Statement[]>();
  const instead = new Map<t.Node, (kind: DeclarationKind | undefined) => t.Statement[]>();
  for (const group of groups) {
    for (const step of group.plan.steps) {
      before.set(step.anchor, [...(before.get(step.anchor) ?? []), ...group.allocationsBefore(step)]);
      if (group.replacesStep(step)) instead.set(step.node, (kind) => group.replaceStep(step, kind));
    }
  }
  const rewrite = (node: t.Statement): t.Statement[] => {
    // Each declarator is a step of its own, except in a `using`.
    const isDeclaration = node.type === 'VariableDeclaration' && !before.has(node);
    const parts: t.Node[] = isDeclaration ? node.declarations : [node];
    if (!parts.some((part) => before.get(part)?.length || instead.has(part))) return [node];
    const kind = isDeclaration ? node.kind : undefined;
    const kept = (part: t.Node): t.Statement => (kind ? declaration(kind, [part as t.VariableDeclarator]) : node);
    return replacing(
      node,
      parts.flatMap((part) => [...(before.get(part) ?? []), ...(instead.get(part)?.(kind) ?? [kept(part)])]),
    );
  };
  body.list = [
    ...groups.flatMap((group) => group.declarationsForParameters()),
    ...mapLists(body.list, (list) => list.flatMap(rewrite)),
  ];
}
