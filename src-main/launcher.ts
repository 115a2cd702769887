import { spawn } from 'node:child_process';
import { createRequire } from 'node:module';
import { messageOf } from '../src-shared/errors';
import { note } from './commands/output';
import { built } from './installation';
import { nodeExecutable } from './launch/runtimes';

/** What better-sqlite3's binary needs. It crashes a Node that lacks it. */
const NODE_API = 10;
const HANDED_OVER = 'GRIDTRUTH_HANDED_OVER';

function runHere(): void {
  if (process.env[HANDED_OVER] && process.channel) {
    // To its caller the launcher is the program: if that was killed, this must not live on and hold a project.
    process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
    process.channel.unref();
  }
  createRequire(built('cli.cjs'))('./cli.cjs');
}

function handOver(): void {
  const child = spawn(nodeExecutable(), [built('launcher.cjs'), ...process.argv.slice(2)], {
    stdio: ['inherit', 'inherit', 'inherit', 'ipc'],
    env: { ...process.env, [HANDED_OVER]: '1' },
  });
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    // On Windows the console tells the child itself, and `kill` would end it abruptly.
    process.on(signal, () => process.platform === 'win32' || child.kill(signal));
  }
  child.on('error', fail).on('exit', (status, signal) => {
    process.exitCode = status ?? 1;
    if (signal) process.removeAllListeners(signal).kill(process.pid, signal);
  });
}

function fail(error: unknown): void {
  note(`error: ${messageOf(error)}. Install Node 24 and try again.`);
  process.exitCode = 1;
}

if (Number(process.versions.napi) >= NODE_API || process.env[HANDED_OVER]) runHere();
else Promise.resolve().then(handOver).catch(fail);
