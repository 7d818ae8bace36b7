// must: what is renamed keeps its .name in a namespace, a static block and a case, whatever declares it
// options: {}
const fmt = (x: number) => String(x);
/** @inline */ const show = (x: number) => fmt(x);
namespace Hoisted { const early = fmt; function* fmt() {} log(show(1), early.name); }
namespace Overloaded { function fmt(a: string): void; function fmt(a: unknown) {} log(show(2), fmt.name); }
namespace Outer.Inner { async function fmt() {} export const name = fmt.name; log(show(3)); }
namespace WithClass { class fmt {} log(show(4), fmt.name); }
namespace WithArrow { const fmt = (() => {}) as () => void; log(show(5), fmt.name); }
namespace Merged { function fmt() {} namespace fmt { export const size = 1; } log(show(6), fmt.name, fmt.size); }
namespace Patterns { const { fmt = () => {} } = {} as any; log(show(7), fmt.name); }
class Holder { static { function fmt() {} log(show(8), fmt.name); } }
function merged() { function fmt() {} log(show(9), fmt.name); }
switch (1) { case 1: class fmt {} log(show(10), fmt.name); }
merged();
log(Outer.Inner.name);
export {};
