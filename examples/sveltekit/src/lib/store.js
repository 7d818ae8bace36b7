console.log('MARK_store');

export const PASSWORD = 'MARK_password';

export function openLog(name) {
  console.log(name);
  return { name };
}

/** @inline */
export const query = (table) => 'rows of ' + table;

/** @inline */
export function withSession(handler) {
  const session = { user: 'MARK_user' };
  if (!handler) throw new Error('A handler is needed');
  return (...args) => handler(session, ...args);
}
