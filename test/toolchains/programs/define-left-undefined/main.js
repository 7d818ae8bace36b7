// must: a write that never runs does not leave the reads of a defined name to throw
// options: {"consts":{"define":{"LIMITS":{"rows":20}}}}
export function resetForTests() { LIMITS.rows = 0; }
log(LIMITS.rows, LIMITS.columns);
