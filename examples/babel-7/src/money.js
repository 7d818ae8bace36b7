export const VAT_PERCENT = 20;

/* @inline */
export function addVat(cents) {
  return cents + (cents * VAT_PERCENT) / 100;
}
