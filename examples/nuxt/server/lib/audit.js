console.log('MARK_audit');

/** @inline */
export const record = (event) => console.log(event);
