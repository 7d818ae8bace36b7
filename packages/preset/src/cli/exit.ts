export const EXIT = { ok: 0, skipped: 1, differs: 1, failed: 2 } as const;

/** Ends the whole run. Its message is printed without a stack trace. */
export class UsageError extends Error {}
