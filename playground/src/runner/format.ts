import inspect from 'object-inspect';

const MAX_LINE_LENGTH = 1000;

const SPECIFIERS: Record<string, (value: unknown) => string> = {
  '%s': formatValue,
  '%d': (value) => formatNumber(value, Number),
  '%i': (value) => formatNumber(value, (text) => parseInt(text, 10)),
  '%f': (value) => formatNumber(value, parseFloat),
  '%o': inspectDeeply,
  '%O': inspectDeeply,
  '%c': () => '',
};

/** The arguments of `console.log`, of which the first may have specifiers such as `%s`. */
export function formatValues(values: unknown[]): string {
  const [first, ...rest] = values;
  if (typeof first !== 'string' || rest.length === 0) return values.map(formatValue).join(' ');
  const filled = first.replaceAll(/%[%sdifoOc]/g, (specifier) => {
    if (specifier === '%%') return '%';
    return rest.length > 0 ? SPECIFIERS[specifier](rest.shift()) : specifier;
  });
  return [filled, ...rest.map(formatValue)].join(' ');
}

export function formatValue(value: unknown): string {
  return typeof value === 'string' ? value : inspectDeeply(value);
}

export function shorten(line: string): string {
  return line.length > MAX_LINE_LENGTH ? `${line.slice(0, MAX_LINE_LENGTH)}…` : line;
}

function inspectDeeply(value: unknown): string {
  return inspect(value, { depth: 20 });
}

function formatNumber(value: unknown, parse: (text: string) => number): string {
  return formatValue(typeof value === 'bigint' ? value : parse(formatValue(value)));
}
