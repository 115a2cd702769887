// npm start: from a fresh clone to the app, open on the demo.
import { spawnSync } from 'node:child_process';
import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { installAndBuild, ROOT } from './set-up.js';

const recording = join(ROOT, 'demo', 'recording');
const project = join(ROOT, 'demo', 'demo.gridtruth');

function gridtruth(...args) {
  const { status } = spawnSync(process.execPath, [join(ROOT, 'bin', 'gridtruth.js'), ...args], { stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}

installAndBuild();
if (!existsSync(join(recording, 'recording.json'))) {
  rmSync(recording, { recursive: true, force: true });
  gridtruth('demo', recording);
}
if (!existsSync(project)) gridtruth('run', recording, '--project', project);
gridtruth('evaluate', project);
gridtruth(project);
