export const MIN_LENGTH = 3;

/* @inline */
export const isLongWord = (word) => word.length > MIN_LENGTH;
