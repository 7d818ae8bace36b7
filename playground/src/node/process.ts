/** As much of Node's global as Babel reads. */
export const process = { env: {}, argv: [], versions: {}, cwd: (): string => '/' };
