// must: every kind of write through a defined object is left alone, and shows in later reads
// options: {"consts":{"define":{"CFG":{"a":1,"b":{"c":2},"d":3,"e":4,"f":5}}}}
// harness: {"runtimeDefs":true}
CFG.b.c++;
delete CFG.d;
[CFG.e] = [8];
for (CFG.f of [9]);
log(CFG.a, CFG.b.c, CFG.d, CFG.e, CFG.f, CFG);
export {};
