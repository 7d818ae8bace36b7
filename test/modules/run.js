// Runs programs as real ES modules, so that order, cycles and dead zones are the engine's own.
// vm has modules only behind a flag, which a worker thread can have.
const events = require('node:events');
const fs = require('node:fs');
const path = require('node:path');
const { inspect } = require('node:util');
const vm = require('node:vm');
const { isMainThread, parentPort, Worker, workerData } = require('node:worker_threads');

const NO_COUNTS = '{ "version": 1, "calls": 0, "weight": 0, "files": {} }';

/** `run({ root, entry, globals, files: { [path]: code } })` gives what the program logged, or with `records` its counts. */
function startRunner() {
  const worker = new Worker(__filename, {
    execArgv: ['--experimental-vm-modules', '--no-warnings'],
    workerData: __filename,
  });
  return {
    stop: () => worker.terminate(),
    async run(job) {
      worker.postMessage(job);
      const [lines] = await events.once(worker, 'message');
      return lines;
    },
  };
}

function resolverFor(root) {
  const { ResolverFactory } = require('enhanced-resolve');
  const resolver = ResolverFactory.createResolver({
    fileSystem: fs,
    useSyncFileSystemCalls: true,
    conditionNames: ['import', 'node'],
    extensions: ['.ts', '.tsx', '.js', '.jsx'],
    extensionAlias: { '.js': ['.js', '.ts', '.tsx'] },
    alias: { '@': path.join(root, 'src') },
  });
  return (specifier, importer) => resolver.resolveSync({}, path.dirname(importer), specifier);
}

async function run({ root, entry, globals, files, records }) {
  const lines = [];
  const log = (...values) => void lines.push(values.map((value) => inspect(value, { depth: 5 })).join(' '));
  const context = vm.createContext({ ...globals, log });
  const resolve = resolverFor(root);
  const modules = new Map();

  function link(specifier, { identifier }) {
    const file = resolve(specifier, identifier);
    if (!modules.has(file)) {
      const initializeImportMeta = (meta) => (meta.url = path.relative(root, file));
      const options = { context, identifier: file, initializeImportMeta, importModuleDynamically: evaluate };
      modules.set(file, new vm.SourceTextModule(files[file], options));
    }
    return modules.get(file);
  }
  async function evaluate(specifier, importer) {
    const module = link(specifier, importer);
    if (module.status === 'unlinked') await module.link(link);
    await module.evaluate();
    return module;
  }

  try {
    await evaluate(`./${entry}`, { identifier: path.join(root, 'entry') });
  } catch (error) {
    lines.push(`throws ${error.name}`);
  }
  // A program that loads no function has no recorder.
  return records ? JSON.parse(context.inlineProfile?.() ?? NO_COUNTS) : lines;
}

if (!isMainThread && workerData === __filename) {
  parentPort.on('message', async (job) => parentPort.postMessage(await run(job)));
}

module.exports = { startRunner };
