'use strict';
/** @inline */ export function strictSet(box) { box.x = 2; }
/** @inline */ export function strictWho() { return typeof this; }
/** @inline */ export const makeClass = () => class { m(box) { box.x = 2; } };
export class StrictPen {
  /** @inline */ mark(box) { box.x = 2; }
}
