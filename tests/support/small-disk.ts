import { execFileSync, spawnSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { BIN, startCli } from './cli';

/** Needs Linux, with user namespaces allowed. */
export const CAN_MOUNT = spawnSync('unshare', ['-rm', 'true']).status === 0;

/** Mounts a small file system on `folder`, for one test, seen only by the commands that are started through it. */
export async function mountSmallDisk(folder: string) {
  const script = 'mount -t tmpfs -o size=64m tmpfs "$0" && echo mounted && cat';
  const holder = startCli([folder], { command: ['unshare', '-rm', 'sh', '-c', script] });
  onTestFinished(() => void holder.child.stdin.end());
  await holder.printed(/mounted/);
  const enter = ['--target', String(holder.child.pid), '--user', '--mount', '--preserve-credentials'];
  const outside = (name: string) => join(`/proc/${holder.child.pid}/root`, folder, name);
  return {
    /** Stands for `gridtruth`. Give it absolute paths. */
    command: ['nsenter', ...enter, process.execPath, BIN],
    /** A file on the disk, as the test can reach it. */
    outside,
    fill() {
      try {
        writeFileSync(outside('filler'), Buffer.alloc(64 * 2 ** 20));
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== 'ENOSPC') throw error;
      }
    },
    makeRoom: () => rmSync(outside('filler')),
    makeReadOnly: () => execFileSync('nsenter', [...enter, 'mount', '-o', 'remount,bind,ro', folder]),
  };
}
