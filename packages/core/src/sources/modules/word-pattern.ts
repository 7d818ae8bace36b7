/** The source of a regular expression that matches `name` as a whole word. */
export function wordPattern(name: string): string {
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return String.raw`(?<![\w$])${name.replace(/\W/g, escape)}(?![\w$])`;
}
