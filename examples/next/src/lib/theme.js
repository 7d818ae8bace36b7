console.log('MARK_theme');

/** @inline */
export function badge(kind) {
  if (!kind) throw new Error('A kind is needed');
  return 'badge for ' + kind;
}
