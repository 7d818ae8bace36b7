const SPACE = 1;
const DIGIT = 2;
const LETTER = 4;

const CLASSES = new Uint8Array(128);
for (const character of ' \t\n') CLASSES[character.charCodeAt(0)] = SPACE;
for (const character of '0123456789') CLASSES[character.charCodeAt(0)] = DIGIT;
for (const character of 'abcdefghijklmnopqrstuvwxyz_') CLASSES[character.charCodeAt(0)] = LETTER;

export const isSpace = (code: number): boolean => CLASSES[code] === SPACE;
export const isDigit = (code: number): boolean => CLASSES[code] === DIGIT;
export const isLetter = (code: number): boolean => CLASSES[code] === LETTER;
export const isWordPart = (code: number): boolean => (CLASSES[code] & (LETTER | DIGIT)) !== 0;
