// Which constants a file may have, by its text alone. A wrong guess costs a parse, or leaves a constant as it is.

const NAME = String.raw`[\p{ID_Start}_$][\p{ID_Continue}$]*`;
const STRING = String.raw`'(?:[^'\\\n]|\\.)*'|"(?:[^"\\\n]|\\.)*"`;
const TEMPLATE = '`[^`]*`';
const DECLARATION = new RegExp(
  String.raw`\benum\s+(${NAME})|\bconst\s+(?!enum\b)(?:/\*.*?\*/\s*)?(${NAME})\s*(?::[^=;\n]+)?=\s*(?=((?:${STRING}|${TEMPLATE}|[^;,\n]){1,200}))`,
  'gu',
);
const STRINGS = new RegExp(STRING, 'g');
const ALWAYS_KNOWN = /\b(?:(?:Math|Number)\.\w+\(?|true|false|null|undefined|NaN|Infinity|typeof|void)|\b\d[\w.]*/g;
const NOT_PRIMITIVE = /^[[{<]|^\/[^*]|=>|\b(?:function|class|new|await|yield|this)\b|[\w$)\]]\s*\(|\($/;

/** What is left of an arrow's parameters, as the value ends at a comma. */
const PARAMETERS = /^async\b|^\(\s*(?:[[{]|\.{3}|[\w$]+\s*(?:\??:|=(?!=)|$))/;

/** `literal` rests on nothing else. `derived` is as constant as the names in it. */
export type Kind = 'literal' | 'derived';

export function constantsIn(text: string): Map<string, Kind> {
  const found = new Map<string, Kind>();
  if (!text.includes('const') && !text.includes('enum')) return found;
  for (const [, enumName, name, value] of text.matchAll(DECLARATION)) {
    const kind = enumName ? 'literal' : kindOf(value);
    if (kind && found.get(enumName ?? name) !== 'literal') found.set(enumName ?? name, kind);
  }
  return found;
}

function kindOf(value: string): Kind | undefined {
  if (value.startsWith('Object.freeze(')) return 'literal';
  const rest = value
    .replace(STRINGS, '0')
    .replace(
      /`[^`]*`/g,
      (template) => `0${[...template.matchAll(/\$\{([^}]*)/g)].map(([, part]) => ` + ${part}`).join('')}`,
    )
    .replace(/\/\*.*?\*\/|\/\/.*|\s(?:as|satisfies)\s.*/g, '')
    .replace(ALWAYS_KNOWN, '0')
    .trim();
  if (NOT_PRIMITIVE.test(rest) || PARAMETERS.test(rest)) return undefined;
  return /[\p{ID_Start}_$]/u.test(rest) ? 'derived' : 'literal';
}
