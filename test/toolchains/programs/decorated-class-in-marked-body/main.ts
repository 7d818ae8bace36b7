// must: a decorated class keeps its decorators and their metadata
// options: {}
// harness: {"decorators":"legacy","tsc":true,"metadata":true}
import 'reflect-metadata';
const Seen: any = (target: any) => log(target.name, Reflect.getMetadata('design:paramtypes', target));
/** @inline */
function make() { class Clock {} @Seen class Service { constructor(clock: Clock) {} } return Service; }
log(make().name);
