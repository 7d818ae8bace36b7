// Runs inside the engine under test, from its source text. It uses `var` because it is not lowered for Hermes.
module.exports = function drive(run, input, timing) {
  var clock = typeof performance === 'undefined' ? Date : performance;
  var first = JSON.stringify((globalThis.lastResult = run(input)));

  function timePerRun(duration, batch) {
    // Starts on a tick, so that a coarse clock can only err at the end.
    var tick = clock.now();
    var start = tick;
    while (start === tick) start = clock.now();
    var runs = 0;
    var elapsed = 0;
    while (elapsed < duration) {
      // The result escapes, so that no compiler can drop the work.
      for (var i = 0; i < batch; i++) globalThis.lastResult = run(input);
      runs += batch;
      elapsed = clock.now() - start;
    }
    return elapsed / runs;
  }

  var ms = Infinity;
  if ('runs' in timing) {
    // The process is being measured from outside.
    for (var done = 0; done < timing.runs; done++) globalThis.lastResult = run(input);
  } else {
    // Reading the clock costs time too, so it is read about every 0.1 ms.
    var batch = Math.ceil(0.1 / timePerRun(timing.warmUpMs, 1));
    for (var sample = 0; sample < timing.samples; sample++) ms = Math.min(ms, timePerRun(timing.sampleMs, batch));
  }

  var report = JSON.stringify({ ms: ms, results: [first, JSON.stringify(globalThis.lastResult)] });
  (typeof console === 'undefined' ? globalThis.print : console.log)(report);
};
