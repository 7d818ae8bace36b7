// must: a module stays one when import.meta was all that showed it
// options: {"consts":{"define":{"import.meta.hot":false}}}
// harness: {"cjs":true}
if (import.meta.hot) log('hot');
log(typeof this, typeof require);
