export const ROW_GAP = 8;

/* @inline */
export function rowHeight(row: { lines: number }): number {
  return row.lines * 20 + ROW_GAP;
}
