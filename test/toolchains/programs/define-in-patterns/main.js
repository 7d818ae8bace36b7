// must: a defined member has its value in every kind of pattern
// options: {"consts":{"define":{"process.env.STAGE":"prod","APP.build.id":7,"__DEV__":false}}}
const KEY = 'STAGE';
const { env: { STAGE: nested }, platform } = process;
const { STAGE = 'dev', MISSING = 'none' } = process.env;
const { [KEY]: computed, ...rest } = process.env;
const { build: { id } } = APP;
let assigned;
({ STAGE: assigned } = process.env);
const source = ({ STAGE: assigned } = process.env);
const read = ({ STAGE: given } = process.env) => given;
log(nested, typeof platform, STAGE, MISSING, computed, 'STAGE' in rest, 'PATH' in rest, id, assigned);
log(source === process.env, read(), read({ STAGE: 1 }));
export {};
