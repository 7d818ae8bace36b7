// must: a defined member has its value where inlining spells it out
// options: {"consts":{"define":{"process.env.STAGE":"prod","APP.build.id":7,"__DEV__":false}}}
/** @inline */ const environment = () => process.env;
/** @inline */ const twice = (from) => from.id + from.id;
/** @inline */ const stageOf = ({ STAGE }) => STAGE;
/** @inline */ const get = (from, key) => from[key];
log(environment().STAGE, twice(APP.build), stageOf(process.env), get(globalThis, '__DEV__'));
if (get(process.env, 'STAGE') !== 'prod') log('dead');
export {};
