export const UNIT = 'cm';
