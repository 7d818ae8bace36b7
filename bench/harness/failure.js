/** A fault that its message explains, so the command prints no stack trace. */
module.exports = class Failure extends Error {};
