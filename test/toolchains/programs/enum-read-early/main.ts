// must: a member that is read while its enum is being made is not there yet
// options: {}
function peek(): number { try { return Level.High ?? -1; } catch { return -2; } }
enum Level { Low = peek(), High = 5 }
log(Level.Low, Level.High, peek());
export {};
