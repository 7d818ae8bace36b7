// In Nitro, calls are inlined only from a module that has no effects and is not kept to the server.
/** @inline */
export const query = (table) => 'rows of ' + table;
