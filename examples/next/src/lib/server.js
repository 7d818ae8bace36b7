export const SIDE = 'server';
