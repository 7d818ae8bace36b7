// must: a defined name has its value through globalThis and optional chains
// options: {"consts":{"define":{"process.env.STAGE":"prod","APP.build.id":7,"__DEV__":false}}}
const { __DEV__: dev, Math: math } = globalThis;
log(globalThis.__DEV__, globalThis?.['__DEV__'], globalThis.process?.env?.STAGE, APP?.build?.['id'], dev, math.PI);
export {};
