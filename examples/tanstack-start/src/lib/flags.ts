export const AUDITED = false;
