// must: a defined member has its value through a variable that holds its object
// options: {"consts":{"define":{"process.env.STAGE":"prod","APP.build.id":7,"__DEV__":false}}}
const env = process.env;
const { build } = APP;
const app = APP;
export const stage = () => env.STAGE;
log(stage(), typeof env.PATH, build.id, app.build.id);
