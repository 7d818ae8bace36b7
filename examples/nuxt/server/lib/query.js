// Under Nitro, only a module without effects is inlined from.
/** @inline */
export const query = (table) => 'rows of ' + table;
