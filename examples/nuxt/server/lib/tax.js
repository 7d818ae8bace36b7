console.log('MARK_tax');

/** @inline */
export const withTax = (price) => price * 2;
