// must: a defined object that the file writes into is one object, also where nothing else has made it
// options: {"consts":{"define":{"LIMITS":{"rows":20,"list":[1]},"APP.config.theme":{"dark":false},"APP.name":"a","SIZES":[1,2],"OTHER":{"n":1}}}}
const whole = LIMITS;
const { theme } = APP.config;
/** @inline */ const set = (key, value) => { LIMITS[key] = value; };
export function reset() { globalThis.OTHER = { n: 0 }; delete SIZES[0]; }
log(LIMITS.rows, globalThis.LIMITS.list, theme, SIZES[0], SIZES.length, globalThis.OTHER.n);
set('rows', 5);
APP.config.theme.dark = true;
{ const LIMITS = 'local'; set('extra', LIMITS); }
const { rows } = LIMITS;
log(rows, whole, theme, APP.config.theme?.dark, APP.name, typeof LIMITS);
