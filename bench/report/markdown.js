const fixed = (ratio) => ratio.toFixed(2);

/** Columns are padded, so that a table reads as well in a terminal as on a page. */
function table(header, rows) {
  const widths = header.map((_, column) => Math.max(3, ...[header, ...rows].map((row) => `${row[column]}`.length)));
  const line = (cells) => `| ${cells.map((cell, column) => `${cell}`.padEnd(widths[column])).join(' | ')} |`;
  return [header, widths.map((width) => '-'.repeat(width)), ...rows].map(line).join('\n');
}

/** A figure and its verdict. It is judged as it is printed, to two decimals. */
const judged = (ratio, limit) => `${fixed(ratio)}, ${Number(fixed(ratio)) <= limit ? 'met' : '**missed**'}`;

module.exports = { fixed, judged, table };
