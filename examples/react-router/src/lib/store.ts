console.log('MARK_store');

export const PASSWORD = 'MARK_password';

export function openLog(name: string) {
  console.log(name);
  return { name };
}

/** @inline */
export const query = (table: string) => 'rows of ' + table;

/** @inline */
export function withSession(handler: (...args: unknown[]) => unknown) {
  const session = { user: 'MARK_user' };
  if (!handler) throw new Error('A handler is needed');
  return (...args: unknown[]) => handler(session, ...args);
}
