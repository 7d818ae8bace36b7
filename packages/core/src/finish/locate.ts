// Completes the positions that source maps are made from.
import type * as t from '@babel/types';
import { mappedLoc, pastedLoc, placeAt, type Place } from '../ast/positions';
import { contains, eachChild } from '../ast/walk';

const STATEMENT = /(?:Statement|Declaration)$/;

/** `keepsLines`: Babel will print each node on the line of its `loc`, which for a pasted body must be the call's. */
export function locateNodes(program: t.Program, keepsLines: boolean): void {
  const ownFile = program.loc?.filename;
  const visit = (node: t.Node, around: t.SourceLocation): void => {
    let loc = mappedLoc(node);
    const file = loc?.filename === ownFile ? undefined : loc?.filename;
    if (loc && (file || (keepsLines && loc.call))) loc = pastedLoc(loc, loc.call ?? around, file);
    eachChild(node, (child) => visit(child, loc ?? around));

    const isStatement = STATEMENT.test(node.type);
    if (!loc && isStatement) loc = firstLocIn(node);
    // Babel maps a token to the end of the node before it. In `next().x`, where `next()` was the argument for the `v` of
    // `v.x`, the dot belongs to the body.
    if (loc) node.loc = isStatement || isWithin(loc, around) ? loc : { ...loc, end: around.start };
  };
  if (program.loc) for (const statement of program.body) visit(statement, program.loc);
}

/** Without a `loc`, a statement would map to the end of the one before it. */
function firstLocIn(statement: t.Node): t.SourceLocation | undefined {
  let found: t.SourceLocation | null | undefined;
  if (statement.type !== 'BlockStatement') contains(statement, ({ loc }) => !!(found ??= loc));
  return found ? { ...found, identifierName: undefined } : undefined;
}

function isWithin(inner: t.SourceLocation, outer: t.SourceLocation): boolean {
  return isInOrder(placeAt(outer.start), placeAt(inner.start)) && isInOrder(placeAt(inner.end), placeAt(outer.end));
}

function isInOrder(a: Place, b: Place): boolean {
  return a.file === b.file && (a.line - b.line || a.column - b.column) <= 0;
}
