// Runs on a fresh clone, before anything is installed, so it imports only from Node.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));

/** With the project's own Node and tools first. */
const PATH = [join(ROOT, 'node_modules', '.bin'), process.env.PATH].join(delimiter);

/** Runs a shell command in the project's folder; if it fails, so does this process. */
export function run(command, env = {}) {
  const { status } = spawnSync(command, {
    cwd: ROOT,
    shell: true,
    stdio: 'inherit',
    env: { ...process.env, PATH, ...env },
  });
  if (status !== 0) process.exit(status ?? 1);
}

export function succeeds(command) {
  return spawnSync(command, { shell: true, stdio: 'ignore' }).status === 0;
}

const readJson = (...path) => JSON.parse(readFileSync(join(ROOT, ...path), 'utf8'));

function isInstalled() {
  const { dependencies, devDependencies } = readJson('package.json');
  const locked = readJson('package-lock.json').packages;
  return Object.keys({ ...dependencies, ...devDependencies }).every(
    (name) =>
      existsSync(join(ROOT, 'node_modules', name, 'package.json')) &&
      readJson('node_modules', name, 'package.json').version === locked[`node_modules/${name}`].version,
  );
}

export function installAndBuild() {
  // Installing builds too, by the `prepare` script. The tools ask for the Node that is among the packages.
  run(isInstalled() ? 'npm run --silent build' : 'npm ci --include=dev --no-audit --no-fund --loglevel=error');
}
