import { spawnSync, type SpawnSyncReturns } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import manifest from '../../package.json' with { type: 'json' };
import { note } from '../commands/output';
import { PACKAGE_FOLDER, userFolders } from '../installation';

/** npm packages that hold a program. A checkout has them; an installed Gridtruth fetches them when first needed. */
type Runtime = 'node' | 'electron';

/** The version that this release was built with. */
const versionOf = (runtime: Runtime): string => manifest.devDependencies[runtime].replace('^', '');

function folderBeside(runtime: Runtime): string | undefined {
  try {
    const file = createRequire(join(PACKAGE_FOLDER, 'package.json')).resolve(`${runtime}/package.json`);
    const { version } = JSON.parse(readFileSync(file, 'utf8')) as { version: string };
    return parseInt(version) >= parseInt(versionOf(runtime)) ? dirname(file) : undefined;
  } catch {
    return undefined;
  }
}

function requireSuccess({ error, status, stderr }: SpawnSyncReturns<string>, what: string): void {
  if (status === 0) return;
  const cause = error?.message ?? stderr.split('\n').find((line) => /error/i.test(line)) ?? `status ${status}`;
  throw new Error(`${what} could not be fetched (${cause.trim()})`);
}

function fetchedFolder(runtime: Runtime, notice: string): string {
  const version = versionOf(runtime);
  const home = join(userFolders().runtimes, `${runtime}-${version}-${process.arch}`);
  if (!existsSync(home)) {
    note(`${notice} Fetching ${runtime}@${version} with npm, once, into ${home}`);
    mkdirSync(dirname(home), { recursive: true });
    const draft = mkdtempSync(`${home}-`);
    try {
      const wanted = { private: true, dependencies: { [runtime]: version }, allowScripts: { [runtime]: true } };
      writeFileSync(join(draft, 'package.json'), JSON.stringify(wanted));
      // Through a shell, since npm is a script on Windows. The node package gets its binary by an install script.
      const command = 'npm install --no-audit --no-fund --no-global --prefix .';
      requireSuccess(spawnSync(command, { cwd: draft, shell: true, encoding: 'utf8' }), `${runtime}@${version}`);
      // Another process may have fetched it meanwhile.
      if (!existsSync(home)) renameSync(draft, home);
    } finally {
      rmSync(draft, { recursive: true, force: true });
    }
  }
  return join(home, 'node_modules', runtime);
}

export function nodeExecutable(): string {
  const within = (folder: string): string => join(folder, 'bin', process.platform === 'win32' ? 'node.exe' : 'node');
  const beside = folderBeside('node');
  if (beside && existsSync(within(beside))) return within(beside);
  return within(fetchedFolder('node', `Gridtruth needs a newer Node than ${process.versions.node}.`));
}

export function electronExecutable(): string {
  // The electron package's own way to name another build.
  const override = process.env.ELECTRON_OVERRIDE_DIST_PATH;
  if (override) return join(override, 'electron');
  const folder = folderBeside('electron') ?? fetchedFolder('electron', 'The desktop app needs Electron.');
  const pointer = join(folder, 'path.txt');
  if (!existsSync(pointer)) {
    note("Downloading Electron's program, once.");
    requireSuccess(spawnSync(process.execPath, [join(folder, 'install.js')], { encoding: 'utf8' }), 'Electron');
  }
  return join(folder, 'dist', readFileSync(pointer, 'utf8'));
}
