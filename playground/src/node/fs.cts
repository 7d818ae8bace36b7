import absent = require('./absent');

/** The preset looks for its own files on every disk, and a browser's is empty. All else throws. */
export = Object.assign(absent.absentModule('fs'), { existsSync: () => false, readdirSync: () => [] });
