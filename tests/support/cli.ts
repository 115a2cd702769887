import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const BIN = fileURLToPath(new URL('../../bin/gridtruth.js', import.meta.url));

export interface CliOptions {
  cwd?: string;
  env?: NodeJS.ProcessEnv;
  /** What stands for `gridtruth`. */
  command?: string[];
}

export interface Outcome {
  status: number | null;
  stdout: string;
  stderr: string;
}

export interface Started {
  child: ChildProcessWithoutNullStreams;
  done: Promise<Outcome>;
  /** Waits for a match in all that it has printed; fails if it ends first. */
  printed(pattern: RegExp): Promise<string>;
}

/** Starts the built command line. With `cwd`, what it keeps for the user goes to `cwd`/home. */
export function startCli(args: string[], { cwd, env, command = [process.execPath, BIN] }: CliOptions = {}): Started {
  const home = cwd && { GRIDTRUTH_HOME: join(cwd, 'home') };
  const child = spawn(command[0], [...command.slice(1), ...args], { cwd, env: { ...process.env, ...home, ...env } });
  const output = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text));
  const done = new Promise<Outcome>((resolve, reject) =>
    child.on('error', reject).on('close', (status) => resolve({ status, ...output })),
  );
  const printed = (pattern: RegExp) =>
    new Promise<string>((resolve, reject) => {
      const look = () => {
        const match = pattern.exec(output.stdout) ?? pattern.exec(output.stderr);
        if (match) resolve(match[0]);
      };
      child.stdout.on('data', look);
      child.stderr.on('data', look);
      look();
      done.then(() => reject(new Error(`It ended without printing ${pattern}:\n${output.stderr}`)), reject);
    });
  return { child, done, printed };
}

export function runCli(args: string[], options?: CliOptions): Promise<Outcome> {
  return startCli(args, options).done;
}

/** Runs a command with `--json` that must succeed, and returns what it printed. */
export async function cliJson(args: string[], options?: CliOptions) {
  const { status, stdout, stderr } = await runCli([...args, '--json'], options);
  if (status !== 0) throw new Error(`gridtruth ${args.join(' ')} ended with status ${status}:\n${stderr}`);
  return JSON.parse(stdout);
}
