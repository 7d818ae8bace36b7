/** @inline */ export function set(box) { box.x = 2; }
/** @inline */ export function who() { return typeof this; }
export function smallWho() { return typeof this; }
export function smallSet(box) { box.x = 2; }
function helper(box) { box.x = 2; }
/** @inline */ export function throughHelper(box) { 'use strict'; helper(box); }
export class Pen {
  /** @inline */ write(box) { box.x = 2; }
  /** @inline */ static erase(box) { delete box.x; }
}
