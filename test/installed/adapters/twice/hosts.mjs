// Each builds `main.ts` or `main.js` in a folder, and gives the code. `name` is the package, which may be an alias.
import path from 'node:path';

const entry = ({ root, main }) => path.join(root, main);

async function rollupLike(bundler, project, options) {
  const bundle = await bundler({
    input: entry(project),
    plugins: project.plugins,
    onwarn: ({ message }) => project.warn(message),
    ...options,
  });
  return { code: (await bundle.generate({ format: 'iife' })).output[0].code };
}

function viteConfig({ root, plugins, define, warn, config }) {
  const silent = () => {};
  const customLogger = { info: silent, warn, warnOnce: warn, error: warn, clearScreen: silent, hasErrorLogged: silent };
  return { root, configFile: false, plugins, define, customLogger, logLevel: 'warn', ...config };
}

export async function viteServer(name, project) {
  return (await import(name)).createServer({
    ...viteConfig(project),
    optimizeDeps: { noDiscovery: true },
    server: { middlewareMode: true, hmr: false, ws: false, watch: { ignored: ['**'] } },
  });
}

export const HOSTS = {
  rollup: {
    adapter: 'rollup',
    build: async (name, project) => rollupLike((await import(name)).rollup, project),
  },
  rolldown: {
    adapter: 'rolldown',
    build: async (name, project) =>
      rollupLike((await import(name)).rolldown, project, {
        ...(project.define && { transform: { define: project.define } }),
        // So that what is inlined is our doing.
        ...(name !== 'rolldown-older' && { optimization: { inlineConst: false } }),
      }),
  },
  vite: {
    adapter: 'vite',
    async build(name, project) {
      const lib = { entry: entry(project), formats: ['iife'], name: 'app' };
      const built = await (
        await import(name)
      ).build({ ...viteConfig(project), build: { lib, write: false, minify: false } });
      return { code: built[0].output[0].code };
    },
  },
  'vite-server': {
    adapter: 'vite',
    async build(name, project) {
      const server = await viteServer(name, project);
      try {
        await server.ssrLoadModule(`/${project.main}`);
        return { code: (await server.transformRequest(`/${project.main}`, { ssr: true })).code, hasRun: true };
      } finally {
        await server.close();
      }
    },
  },
  esbuild: {
    adapter: 'esbuild',
    async build(name, { root, main, plugins, define = {}, warn }) {
      const options = { absWorkingDir: root, entryPoints: [main], bundle: true, write: false, logLevel: 'silent' };
      const { outputFiles, warnings } = await (await import(name)).build({ ...options, define, plugins });
      for (const { text } of warnings) warn(text);
      return { code: outputFiles[0].text };
    },
  },
  bun: {
    adapter: 'bun',
    async build(_name, project) {
      const { plugins, define = {} } = project;
      console.warn = project.warn;
      const { outputs } = await Bun.build({ entrypoints: [entry(project)], define, plugins });
      return { code: await outputs[0].text() };
    },
  },
};
