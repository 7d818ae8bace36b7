console.log('MARK_theme');

/** @inline */
export const badge = (kind) => 'badge for ' + kind;
