// Babel calls the module itself.
export = function assert(condition: unknown, message = 'An assertion failed.'): void {
  if (!condition) throw new Error(message);
};
