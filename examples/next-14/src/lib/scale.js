/** @inline */
export const scale = (size) => size * 111;
