import * as nofn from 'babel-preset-inline/runtime';

export const mapOver = () => nofn.map([1], function () { return typeof this; });
/** @noinline */ export const assignTo = (box) => nofn.assign(box, { x: 2 });
