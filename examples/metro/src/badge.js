// React Native's preset gives files with this pragma to another parser.
// @flow

/* @inline */
function capAt(count: number, limit: number): string {
  return count > limit ? `${limit}+` : `${count}`;
}

export function badge(unread: number): string {
  return capAt(unread, 99);
}
