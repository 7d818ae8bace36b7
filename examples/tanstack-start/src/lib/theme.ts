console.log('MARK_theme');

/** @inline */
export const badge = (kind: string) => 'badge for ' + kind;
