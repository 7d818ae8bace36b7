/** Stands in for a module that a browser lacks. It can be imported, and each of its functions throws. */
export function absentModule(name: string): object {
  const refuse = (member: string) => (): never => {
    const error = new Error(`${name}.${member} does not exist in a browser.`);
    // The caller may catch it, and the tests must still see it.
    console.error(error);
    throw error;
  };
  const members = new Proxy({}, { get: (_, key) => (key === '__esModule' ? undefined : refuse(String(key))) });
  // A bundler copies a module's own members, of which a proxy has none, and keeps its prototype.
  return Object.create(members);
}
