export const EXIT = { ok: 0, skipped: 1, failed: 2 } as const;

/** Ends the whole run with its message alone. */
export class UsageError extends Error {}
