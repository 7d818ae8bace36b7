const { spawn } = require('node:child_process');
const events = require('node:events');
const { test } = require('node:test');
const { createProject, eventually, inlined } = require('../project');

test('babel --watch compiles the importer again, though the source is outside the watched folder', async (t) => {
  const project = createProject(t);
  const cli = require.resolve('@babel/cli/bin/babel.js');
  const babel = spawn(process.execPath, [cli, 'src', '--out-dir', 'out', '--watch'], { cwd: project.root });
  const exited = events.once(babel, 'exit');
  project.closers.push(() => {
    babel.kill();
    return exited;
  });

  const output = () => project.read('out/main.js');
  await eventually(output, inlined(111));
  await eventually(output, inlined(222), () => project.setFactor(222));
});
