export const UNIT = 'in';
