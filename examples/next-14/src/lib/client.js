export const SIDE = 'client';
