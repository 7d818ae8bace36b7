console.log('MARK_audit');

/** @inline */
export const record = (event: string) => console.log(event);
