import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { resolve } from 'node:path';
import { messageOf } from '../../src-shared/errors';
import { PACKAGE_FOLDER } from '../installation';
import { electronExecutable } from '../launch/runtimes';
import { interruption } from './interrupt';
import { note } from './output';
import { serve } from './serve';

/** Milliseconds: an Electron that fails sooner than this never got as far as a window. */
const START_UP = 10_000;

/** Opens the desktop app. Where that cannot be had, says why and serves the same app. */
export async function openDesktop(project?: string): Promise<void> {
  const { Project } = await import('../project/project');
  if (project) await Project.read(project, (opened) => opened.info());
  try {
    await runElectron(project ? [resolve(project)] : []);
  } catch (error) {
    note(`No desktop window: ${messageOf(error)}. Serving the same app instead.`);
    await serve(project, { allow: [homedir()].filter((home) => existsSync(home)) });
  }
}

async function runElectron(args: string[]): Promise<void> {
  const { DISPLAY, WAYLAND_DISPLAY } = process.env;
  if (process.platform === 'linux' && !DISPLAY && !WAYLAND_DISPLAY) throw new Error('there is no display');
  const executable = electronExecutable();
  // Chromium refuses to start as root with its system sandbox.
  const flags = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
  // Editors built on Electron set this in their terminals, and it would make ours a plain Node.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  const child = spawn(executable, [...flags, PACKAGE_FOLDER, ...args], { env, stdio: ['ignore', 'ignore', 'pipe'] });
  const signal = interruption();
  signal.addEventListener('abort', () => child.kill());
  let log = '';
  child.stderr.on('data', (chunk) => (log = (log + chunk).slice(-4000)));

  const startedAt = performance.now();
  const [status, killedBy] = await once(child, 'close');
  if (status === 0 || signal.aborted) return;
  const lines = log.trim().split('\n');
  const cause = (lines.find((line) => line.includes('FATAL')) ?? lines.at(-1))?.replace(/^\[.*?\] |\.$/g, '');
  const failure = `Electron stopped (${cause || killedBy || `status ${status}`})`;
  if (performance.now() - startedAt < START_UP) throw new Error(failure);
  note(`${failure}. Every saved edit is in the project.`);
  process.exitCode = 1;
}
