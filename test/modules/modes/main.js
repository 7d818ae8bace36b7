// Each probe logs what only its mode decides.
import { Pen, set, smallSet, smallWho, throughHelper, who } from './lib.js';
import { assignTo, mapOver } from './loops.js';
import { makeClass, StrictPen, strictSet, strictWho } from './strict.js';

const frozen = Object.freeze({ x: 1 });
function probe(name, run) {
  try { log(name, String(run())); } catch (error) { log(name, error.name); }
}
/** @inline */ const call = (run) => run();
const smallCall = (run) => run();
/** @inline */ function ownSet(box) { box.x = 2; }
/** @inline */ function ownWho() { return typeof this; }
/** @inline */ function ownStrictSet(box) { 'use strict'; box.x = 2; }
/** @inline */ function aliased(a) { a = 2; return arguments[0]; }
/** @inline */ function leak() { { function inner() {} } return typeof inner; }
/** @inline */ const pure = (n) => n * 21;
function plainSet(box) { box.x = 2; }

class Place {
  field = probe('field', () => ownSet(frozen));
  static shared = probe('static field', () => ownSet(frozen));
  /** @inline */ static write = (box) => { box.x = 2; };
  /** @inline */ put(box) { box.x = 2; }
  /** @inline */ #put(box) { box.x = 2; }
  #hidden() { ownSet(frozen); }
  #hiddenStrict() { ownStrictSet(frozen); }
  run() {
    probe('own, in a class', () => ownSet(frozen));
    probe('strict, in a class', () => ownStrictSet(frozen));
    probe('imported, in a class', () => set(frozen));
    probe('imported strict, in a class', () => strictSet(frozen));
    probe('auto, in a class', () => [plainSet(frozen)]);
    probe('imported auto, in a class', () => [smallSet(frozen)]);
    probe('this, in a class', () => [ownWho(), who(), call(function () { return typeof this; })]);
    probe('private method', () => this.#put(frozen));
    probe('in a private method', () => this.#hidden());
    probe('strict, in a private method', () => this.#hiddenStrict());
    probe('no matter', () => pure(frozen.x));
  }
  /** @flatten */ flat() { plainSet(frozen); }
}
class Vec {
  /** @inline */ constructor(x) { this.x = x; }
}

probe('callback', () => call(function () { return typeof this; }));
probe('auto callback', () => smallCall(function () { return typeof this; }));
probe('this', () => [ownWho(), ownWho.call(1), who(), smallWho(), strictWho()]);
probe('same mode', () => { ownSet(frozen); set(frozen); });
probe('strict function', () => ownStrictSet(frozen));
probe('strict file', () => strictSet(frozen));
probe('strict caller', () => { 'use strict'; set(frozen); });
probe('helper', () => throughHelper(frozen));
probe('arguments', () => aliased(1));
probe('block function', () => leak());
probe('class in a body', () => new (makeClass())().m(frozen));
probe('method', () => { new Place().put(frozen); });
probe('method in a field', () => { Place.write(frozen); });
probe('imported method', () => { new Pen().write(frozen); });
probe('imported static', () => { Pen.erase(frozen); });
probe('strict method', () => { new StrictPen().mark(frozen); });
probe('instance', () => { const at = new Vec(frozen.x); return at.x; });
probe('flatten', () => new Place().flat());
probe('array method', /** @flatten */ () => [1].map(function () { return typeof this; }).filter(Boolean));
probe('array method with this', /** @flatten */ () => [1].map(function () { return typeof this; }, 1).filter(Boolean));
probe('nofn', mapOver);
probe('nofn assign', () => assignTo(frozen));
new Place().run();
