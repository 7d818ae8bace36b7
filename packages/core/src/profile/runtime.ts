// The code that a recording build runs. Each module carries a copy, so that it needs no import, and the first copy to
// run serves all. It is ES5, and reaches built-ins through the global object, since a module may hide their names.
import { VERSION } from './format';

/** The environment variable in which `babel-inline record` names the folder for each process's counts. */
export const COUNTS_FOLDER = 'BABEL_INLINE_COUNTS';

/** Once so many closures of a function have been made and no site has called one, only one in as many is noted. */
const CLOSURE_SAMPLE = 64;

/** The counts, in the form of a profile. `table` is a `Table` from count-calls.ts. */
const REPORT = `function () {
  var all = { version: ${VERSION}, calls: 0, weight: 0, files: g.Object.create(null) };
  var tables = modules.map(function (each) { return g.JSON.parse(each.table); });
  function fileOf(table, place) {
    var name = table.files[place[0]], line = place[1].split(':')[0];
    var file = all.files[name] || (all.files[name] = { functions: {}, calls: {}, lines: {} });
    file.lines[line] = table.lines[place[0]][line];
    return file;
  }
  modules.forEach(function (each, number) {
    var table = tables[number];
    table.functions.forEach(function (place, index) {
      if (!each.weights[index]) return;
      var functions = fileOf(table, place).functions;
      functions[place[1]] = (functions[place[1]] || 0) + each.weights[index];
      all.weight += each.weights[index];
    });
    table.calls.forEach(function (place, index) {
      var site = each.sites[index];
      if (site) settle(site);
      var count = each.calls[index];
      if (!count) return;
      var calls = fileOf(table, place).calls, sum = calls[place[1]] || (calls[place[1]] = [0, {}]);
      sum[0] += count;
      all.calls += count;
      if (site) site.reached.forEach(function (times, fn) {
        var home = tables[fn.module], start = home.functions[fn.index], key = home.files[start[0]] + ':' + start[1];
        fileOf(home, start);
        sum[1][key] = (sum[1][key] || 0) + times;
      });
    });
  });
  return g.JSON.stringify(all);
}`;

/** Jest gives a test a copy of `process`, which never exits, so the real one is fetched. */
const SAVE_AT_EXIT = `
  var host = g.process, load = host && (host.getBuiltinModule || host.mainModule && host.mainModule.require);
  if (load && host.versions && host.versions.node) {
    host = load.call(host.mainModule, 'vm').runInThisContext('process');
    var fs = load.call(host.mainModule, 'fs'), folder = host.env.${COUNTS_FOLDER} || host.cwd();
    host.setMaxListeners(host.getMaxListeners() && host.getMaxListeners() + 1);
    host.on('exit', function () {
      var stem = folder + '/inline-counts-' + host.pid + '-', text = report();
      for (var number = 1; ; number++) {
        try { return fs.writeFileSync(stem + number + '.json', text, { flag: 'wx' }); }
        catch (error) { if (error.code !== 'EEXIST') return; }
      }
    });
  }`;

/**
 * Makes one module's recorder. A site is given the value that it is about to call, and `known` tells which function of
 * the source that is. So a bound function or a native is credited to nothing, and neither are the callbacks that it calls.
 */
export const RUNTIME = `function (table, functionCount, callCount) {
  var g = typeof globalThis === 'object' ? globalThis : (function () {}).constructor('return this')();
  if (!g.inlineProfile) install();
  return g.inlineProfile.recorder(table, functionCount, callCount);

  function install() {
    var modules = [], known = new g.WeakMap(), Counters = g.Float64Array, Targets = g.Map;
    var call = install.call, describe = g.Object.getOwnPropertyDescriptor;
    var bind = call.bind(call.bind), has = call.bind(known.has, known);
    var get = call.bind(known.get, known), set = call.bind(known.set, known);

    // A site counts a run of calls to one value, and looks the value up when the run ends.
    function settle(site) {
      var fn = site.run && (site.fn || get(site.value));
      if (fn) {
        fn.called = true;
        site.reached.set(fn, (site.reached.get(fn) || 0) + site.run);
      }
      site.calls[site.index] += site.run;
      site.run = 0;
    }
    function switchTo(recorder, index, value) {
      var site = recorder.sites[index] || (recorder.sites[index] =
        { calls: recorder.calls, index: index, value: null, fn: null, run: 0, reached: new Targets(), stand: null });
      settle(site);
      site.value = value;
      site.fn = get(value);
      if (site.fn) site.fn.called = true;
      site.stand = null;
      return site;
    }
    function isWanted(recorder, index) {
      var fn = recorder.functions[index] || (recorder.functions[index] =
        { module: recorder.number, index: index, made: 0, called: false });
      return fn.called || ++fn.made < ${CLOSURE_SAMPLE} || fn.made % ${CLOSURE_SAMPLE} === 0;
    }
    function note(recorder, index, value) {
      if (typeof value === 'function' && !has(value)) set(value, recorder.functions[index]);
    }

    function Recorder(table, functionCount, callCount) {
      this.number = modules.push(this) - 1;
      this.table = table;
      this.weights = new Counters(functionCount);
      this.calls = new Counters(callCount);
      this.functions = [];
      this.sites = [];
      while (functionCount--) this.functions.push(null);
      while (callCount--) this.sites.push(null);
    }
    Recorder.prototype = {
      callee: function (index, value) {
        var site = this.sites[index];
        if (!site || site.value !== value) site = switchTo(this, index, value);
        site.run++;
        return value;
      },
      // Returns something whose \`call\` calls the value. Any other value's own \`call\` may be missing, or be a trap.
      method: function (index, value) {
        var site = this.sites[index];
        if (!site || site.value !== value) site = switchTo(this, index, value);
        else if (site.run === 1 && !site.fn) site.fn = get(value);
        site.run++;
        return site.fn && value.call === call ? value : site.stand || (site.stand = { call: bind(call, value) });
      },
      made: function (index, value) {
        if (isWanted(this, index)) note(this, index, value);
        return value;
      },
      members: function (list, holder) {
        for (var i = 0; i < list.length; i += 3) {
          var found = isWanted(this, list[i]) && describe(list[i + 2] ? holder.prototype : holder, list[i + 1]);
          if (found) note(this, list[i], found.value);
        }
        return holder;
      }
    };

    var report = ${REPORT};
    report.recorder = function (table, functionCount, callCount) { return new Recorder(table, functionCount, callCount); };
    g.Object.defineProperty(g, 'inlineProfile', { value: report, configurable: true });
    ${SAVE_AT_EXIT}
  }
}`
  .replace(/^\s*\/\/.*$/gm, '')
  .replace(/\s+/g, ' ');
