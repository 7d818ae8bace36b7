import type * as t from '@babel/types';
import { annotation } from './annotations';
import { isFunction } from './nodes';

/**
 * The identity of a call site or a function as it was written, which its copies in the same file share.
 * It does not depend on the node's position, which belongs to the source map.
 */
export interface SiteId {
  /** Set on a copy that was given a new id by `renewSiteId`: the id of the original. */
  readonly origin?: SiteId;
}

const SITE_ID = annotation<SiteId>('siteId');

export const CALL_SITES = new Set([
  'CallExpression',
  'OptionalCallExpression',
  'NewExpression',
  'TaggedTemplateExpression',
  'AwaitExpression',
]);

/** Called on each node before anything is copied, so that all copies of a site get the same id. */
export function assignSiteId(node: t.Node): void {
  if (CALL_SITES.has(node.type) || isFunction(node)) siteIdOf(node);
}

/** The id of a node. One is assigned if the node has none yet. */
export function siteIdOf(node: t.Node): SiteId {
  return SITE_ID.of(node) ?? SITE_ID.of(SITE_ID.set(node, {}))!;
}

export const existingSiteId = SITE_ID.of;

/** Gives `rebuilt` the id of `original`, for example when a method is rebuilt as a function. */
export function withSiteIdOf<N extends t.Node>(original: t.Node, rebuilt: N): N {
  return SITE_ID.set(rebuilt, siteIdOf(original));
}

/** The id of the node as it was written, in whichever file. */
export function originOf(node: t.Node): SiteId {
  const id = siteIdOf(node);
  return id.origin ?? id;
}

/** Gives a copy its own id. A copy from another file needs one: it is reported at the call that pasted it. */
export function renewSiteId(copy: t.Node): void {
  if (SITE_ID.of(copy)) SITE_ID.set(copy, { origin: originOf(copy) });
}
