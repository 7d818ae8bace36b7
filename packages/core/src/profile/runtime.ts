// The code that a recording build runs. Each module carries a copy, so that it needs no import, and the first copy to
// run serves all. It is ES5, and reaches built-ins through the global object, since a module may hide their names.
import { VERSION } from './format';

/** The environment variable in which `babel-inline record` names the folder for each process's counts. */
export const COUNTS_FOLDER = 'BABEL_INLINE_RECORD_INTO';

/** A site looks at what it calls each time for so many calls, and then at ever fewer. It counts them all. */
const EXACT_CALLS = 32;
const MAX_GAP = 1023;
/** A sampled method is called through a native, and Hermes 0.12 can nest only about a hundred of those. */
const MAX_DEPTH = 48;
/** Once so many closures of a function have been made and no site has called one, only one in as many is noted. */
const CLOSURE_SAMPLE = 64;

/** The counts, in the form of a profile. `table` is a `Table` from counters.ts. */
const REPORT = `function () {
  var all = { version: ${VERSION}, calls: 0, weight: 0, files: create(null) };
  var tables = modules.map(function (each) { return json.parse(each.table); });
  function fileOf(table, place) {
    var name = table.files[place[0]], line = place[1].split(':')[0];
    var file = all.files[name] || (all.files[name] = { functions: {}, calls: {}, lines: {} });
    file.lines[line] = table.lines[place[0]][line];
    return file;
  }
  modules.forEach(function (each, number) {
    var table = tables[number];
    table.functions.forEach(function (place, index) {
      var weight = each.counters[index + 1].weight;
      if (!weight) return;
      var functions = fileOf(table, place).functions;
      functions[place[1]] = (functions[place[1]] || 0) + weight;
      all.weight += weight;
    });
    table.calls.forEach(function (place, index) {
      var site = each.sites[index], count = countOf(site);
      if (!count) return;
      settle(site, count);
      var calls = fileOf(table, place).calls, sum = calls[place[1]] || (calls[place[1]] = [0, {}]);
      sum[0] += count;
      all.calls += count;
      if (site.reached) site.reached.forEach(function (times, fn) {
        var home = tables[fn.module], start = home.functions[fn.index], key = home.files[start[0]] + ':' + start[1];
        fileOf(home, start);
        sum[1][key] = (sum[1][key] || 0) + times;
      });
    });
  });
  return json.stringify(all);
}`;

/** Jest gives a test a copy of `process`, which never exits, so the real one is fetched. */
const SAVE_AT_EXIT = `
  var host = g.process, load = host && (host.getBuiltinModule || host.mainModule && host.mainModule.require);
  if (load && host.versions && host.versions.node) {
    host = load.call(host.mainModule, 'vm').runInThisContext('process');
    var fs = load.call(host.mainModule, 'fs'), folder = host.env.${COUNTS_FOLDER} || host.cwd();
    var saved, save = function () {
      var stem = folder + '/inline-counts-' + host.pid + '-', text = report();
      for (var number = 1; ; number++) {
        var name = saved || stem + number + '.json';
        try { fs.writeFileSync(name, text, { flag: saved ? 'w' : 'wx' }); return saved = name; }
        catch (error) { if (error.code !== 'EEXIST') return; }
      }
    };
    host.setMaxListeners(host.getMaxListeners() && host.getMaxListeners() + 1);
    host.on('exit', save);
    // A signal ends a process without an exit event. The program's own listeners, if it has any, decide what follows.
    ['SIGINT', 'SIGTERM'].forEach(function (signal) {
      host.prependOnceListener(signal, function () {
        save();
        if (host.listenerCount(signal) === 0) host.kill(host.pid, signal);
      });
    });
  }`;

/**
 * Makes one module's recorder. A site is given the value that it is about to call, and `known` tells which function of
 * the source that is. So a bound function or a native is credited to nothing, and neither are the callbacks that it calls.
 */
export const RUNTIME = `function (table, functionCount, owners) {
  'use strict';
  var g = typeof globalThis === 'object' ? globalThis : (function () {}).constructor('return this')();
  if (!g.inlineProfile) install();
  return g.inlineProfile.recorder(table, functionCount, owners);

  function install() {
    var modules = [], known = new g.WeakMap(), Targets = g.Map;
    var call = install.call, create = g.Object.create, describe = g.Object.getOwnPropertyDescriptor;
    var bind = call.bind(call.bind), apply = call.bind(call.apply), has = call.bind(known.has, known);
    var get = call.bind(known.get, known), set = call.bind(known.set, known);
    var json = g.JSON, seed = 1, depth = 0, limitsDepth = !!g.HermesInternal;

    // The calls since a site's last sample go to the value of that sample, which by now has had time to note itself.
    function settle(site, count) {
      var fn = count > site.settled && get(site.value);
      if (fn) {
        fn.called = true;
        site.reached.set(fn, (site.reached.get(fn) || 0) + count - site.settled);
      }
      site.settled = count;
    }
    // A site counts down the calls that are left until its next sample, from all that it was ever granted.
    function countOf(site) {
      return site.granted - site.counters[site.key];
    }
    function sample(site, value) {
      if (!site.reached) site.reached = new Targets();
      settle(site, countOf(site) - 1);
      site.value = value;
      grant(site);
    }
    function grant(site) {
      var count = countOf(site);
      // Uneven gaps, so that a site which takes its targets in turn shows them all.
      seed = seed * 16807 % 2147483647;
      var gap = seed % (count < ${MAX_GAP * EXACT_CALLS} ? 1 + (count / ${EXACT_CALLS} | 0) : ${MAX_GAP});
      site.counters[site.key] = gap;
      site.granted = count + gap;
    }
    function withReceiver(method, receiver) {
      if (!limitsDepth) return bind(call, method, receiver);
      return function () {
        depth++;
        try { return apply(method, receiver, arguments); } finally { depth--; }
      };
    }
    function isWanted(recorder, index) {
      var fn = recorder.functions[index];
      return fn.called || ++fn.made < ${CLOSURE_SAMPLE} || fn.made % ${CLOSURE_SAMPLE} === 0;
    }
    function note(recorder, index, value) {
      if (typeof value === 'function' && !has(value)) set(value, recorder.functions[index]);
    }

    // Each function's counters are the fields of one object, which Hermes writes much faster than an array's items.
    function Recorder(table, functionCount, owners) {
      var counters = this.counters = [], functions = this.functions = [], sites = this.sites = [], sizes = [];
      var number = modules.push(this) - 1;
      this.table = table;
      this.key = null;
      for (var i = 0; i <= functionCount; i++) {
        counters[i] = { weight: 0 };
        functions[i] = { module: number, index: i, made: 0, called: false };
        sizes[i] = 0;
      }
      for (i = 0; i < owners.length; i++) {
        var own = counters[owners[i]], key = 'c' + sizes[owners[i]]++;
        own[key] = 0;
        sites[i] = { counters: own, key: key, granted: 0, settled: 0, value: null, reached: null };
      }
    }
    Recorder.prototype = {
      callee: function (index, value) {
        var site = this.sites[index];
        if (site.counters[site.key] < 0) sample(site, value);
        return value;
      },
      // Mostly returns the receiver. For a sample it reads the method itself, once, and returns a stand-in that has it.
      method: function (index, receiver, key) {
        var site = this.sites[index];
        var isDue = site.counters[site.key] < 0 && receiver !== null && receiver !== void 0;
        // An object as the key would be converted twice. Calls that seldom run must not use up the depth.
        if (isDue && (typeof key === 'object' || typeof key === 'function' || depth >= ${MAX_DEPTH} || depth > countOf(site) + 8)) {
          grant(site);
        } else if (isDue) {
          var method = receiver[key], standIn = create(null);
          sample(site, method);
          standIn[key] = typeof method === 'function' ? withReceiver(method, receiver) : method;
          receiver = standIn;
        }
        this.key = key;
        return receiver;
      },
      made: function (index, value, name) {
        if (name) value = value[name];
        if (isWanted(this, index)) note(this, index, value);
        return value;
      },
      members: function (list, holder, name) {
        if (name) holder = holder[name];
        for (var i = 0; i < list.length; i += 3) {
          var found = isWanted(this, list[i]) && describe(list[i + 2] ? holder.prototype : holder, list[i + 1]);
          if (found) note(this, list[i], found.value);
        }
        return holder;
      }
    };

    var report = ${REPORT};
    report.recorder = function (table, functionCount, owners) { return new Recorder(table, functionCount, owners); };
    g.Object.defineProperty(g, 'inlineProfile', { value: report, configurable: true });
    // Some servers only imitate Node.
    try { ${SAVE_AT_EXIT} } catch (error) {}
  }
}`
  .replace(/^\s*\/\/.*$/gm, '')
  .replace(/\s+/g, ' ');
