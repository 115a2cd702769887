import { execFile } from 'node:child_process';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { sum } from '../../src-shared/statistics';
import { scratchFolder } from '../labelling';

export interface Timed {
  /** Of the whole process, by the wall clock. */
  seconds: number;
  /** Of all its threads, V8's own too. */
  processorSeconds: number;
  /** Peak resident bytes. */
  memory: number;
  project: string;
}

const GRIDTRUTH = join(import.meta.dirname, '../../bin/gridtruth.js');

/** Writes the process's resource usage. On Linux, maxRSS is never less than what its parent held. */
const usageHook = (file: string) => `
  const fs = require('fs');
  process.on('exit', () => {
    const own = process.platform === 'linux' && /VmHWM:\\s*(\\d+)/.exec(fs.readFileSync('/proc/self/status', 'utf8'))[1];
    fs.writeFileSync(${JSON.stringify(file)}, JSON.stringify({ ...process.resourceUsage(), ...(own && { maxRSS: Number(own) }) }));
  });`;

/** `gridtruth run`, in a process of its own. */
export async function timedRun(recording: string, options: string[]): Promise<Timed> {
  const project = join(scratchFolder(), 'bench.gridtruth');
  const [hook, usage] = [`${project}.hook.cjs`, `${project}.usage`];
  writeFileSync(hook, usageHook(usage));
  const args = ['--require', hook, GRIDTRUTH, 'run', recording, '--project', project, '--json', ...options];
  const started = performance.now();
  await promisify(execFile)(process.execPath, args, { maxBuffer: 2 ** 26 });
  const seconds = (performance.now() - started) / 1000;
  const { maxRSS, userCPUTime, systemCPUTime } = JSON.parse(readFileSync(usage, 'utf8'));
  const processorSeconds = (userCPUTime + systemCPUTime) / 1e6;
  return { seconds, processorSeconds, memory: 1024 * maxRSS, project };
}

function bytesOf(paths: string[]): number {
  return sum([...new Set(paths)].map((path) => statSync(path).size));
}

export function cacheBytes({ project }: Timed): number {
  const entries = readdirSync(`${project}.cache`, { recursive: true, withFileTypes: true });
  return bytesOf(entries.filter((entry) => entry.isFile()).map((entry) => join(entry.parentPath, entry.name)));
}
