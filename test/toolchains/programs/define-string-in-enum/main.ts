// must: a member that a defined string initialises keeps its reverse mapping, and a template has none
// options: {"consts":{"define":{"__NAME__":"shop"}}}
declare const __NAME__: any;
/** @inline */ const nameOf = (id: number): any => `n${id}`;
export enum Label { Plain = __NAME__, Template = `${__NAME__}!`, Call = nameOf(1), Both = `${nameOf(2)}` }
log(Label);
