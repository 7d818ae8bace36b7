console.log('MARK_store');

export const PASSWORD = 'MARK_password';

export function openLog(name) {
  console.log(name);
  return { name };
}

/** @inline */
export function query(table) {
  if (!table) throw new Error('A table is needed');
  return 'rows of ' + table;
}

/** @inline */
export function withSession(handler) {
  const session = { user: 'MARK_user' };
  if (!handler) throw new Error('A handler is needed');
  return (...args) => handler(session, ...args);
}
