const fixed = (ratio) => ratio.toFixed(2);

const kilobytes = (bytes) => `${(bytes / 1000).toFixed(1)} kB`;

/** Columns are padded, so that a table reads as well in a terminal as on a page. */
function table(header, rows) {
  const widths = header.map((_, column) => Math.max(3, ...[header, ...rows].map((row) => `${row[column]}`.length)));
  const line = (cells) => `| ${cells.map((cell, column) => `${cell}`.padEnd(widths[column])).join(' | ')} |`;
  return [header, widths.map((width) => '-'.repeat(width)), ...rows].map(line).join('\n');
}

module.exports = { fixed, kilobytes, table };
