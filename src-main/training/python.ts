/* Finding a Python with PyTorch, and running trainer/ in it. */
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { basename, join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { promisify } from 'node:util';
import type { MissingPython } from '../../src-shared/api/detectors';
import type { LossPoint } from '../../src-shared/api/training';
import { InputError } from '../../src-shared/errors';
import { PACKAGE_FOLDER, userFolders } from '../installation';

/** Python cannot read the app's archive, so the trainer is unpacked beside it. */
export const TRAINER = join(PACKAGE_FOLDER.replace(/app\.asar$/, 'app.asar.unpacked'), 'trainer');

const IS_WINDOWS = process.platform === 'win32';

/** It asks without importing, which would take seconds. */
const PROBE = `
import importlib.metadata as m, sys
[m.version(name) for name in ("numpy", "onnx", "onnxscript")]
sys.exit(sys.version_info < (3, 10) or tuple(map(int, m.version("torch").split(".")[:2])) < (2, 9))`;

/** Not in the user's folder, whose files Python would take for modules. */
const succeeds = (command: string, ...given: string[]): Promise<boolean> =>
  promisify(execFile)(command, given, { cwd: TRAINER, windowsHide: true }).then(
    () => true,
    () => false,
  );

/** Where `installCommand` installs. */
const environment = (): string => join(userFolders().runtimes, 'pytorch');

const quoted = (path: string): string => (IS_WINDOWS ? `"${path}"` : `'${path.replaceAll("'", "'\\''")}'`);

/**
 * By conda-forge where one of its tools is at hand, since its PyTorch comes without gigabytes for graphics cards.
 * Further packages can be appended to it.
 */
export async function installCommand(): Promise<string> {
  const folder = quoted(environment());
  for (const tool of ['micromamba', 'mamba', 'conda'])
    if (await succeeds(tool, '--version'))
      return `${tool} create -y -p ${folder} --override-channels -c conda-forge python=3.12 pytorch-cpu numpy onnx onnxscript`;
  const install = 'install "torch>=2.9" numpy onnx onnxscript';
  // Windows PowerShell has no &&, and takes a quoted path at the start of a line for a string.
  if (IS_WINDOWS) return `py -m venv --clear ${folder}\npy -m pip --python ${folder} ${install}`;
  return `python3 -m venv --clear ${folder} && ${quoted(join(environment(), 'bin', 'pip'))} ${install}`;
}

/** The first Python that has all that the trainer needs. GRIDTRUTH_PYTHON names the only one to try. */
export async function findPython(): Promise<string | undefined> {
  const own = (IS_WINDOWS ? ['python.exe', 'Scripts/python.exe'] : ['bin/python']).map((file) =>
    join(environment(), file),
  );
  const named = process.env.GRIDTRUTH_PYTHON;
  const pythons = named ? [basename(named) === named ? named : resolve(named)] : [...own, 'python3', 'python'];
  for (const python of pythons) if (await succeeds(python, '-c', PROBE)) return python;
  return undefined;
}

/** Its cause leads up to "run". */
export async function missingPython(): Promise<MissingPython> {
  const [named, needs] = [
    process.env.GRIDTRUTH_PYTHON,
    'Python 3.10 or later with PyTorch 2.9 or later and onnxscript',
  ];
  const cause = named
    ? `${named}, which GRIDTRUTH_PYTHON names, is no ${needs}. Unset it, and`
    : `Training needs ${needs}. Nothing else in Gridtruth does. To get them,`;
  return { cause, command: await installCommand() };
}

export async function requirePython(): Promise<string> {
  const python = await findPython();
  if (python) return python;
  const { cause, command } = await missingPython();
  throw new InputError(`${cause} run:\n${command}`);
}

/** A line of the trainer's output. The first tells where it starts, with the curve until then. */
export interface News {
  resumedAt?: number;
  curve: LossPoint[];
}

/** Trains by the folder's plan, and leaves graph.onnx there. It can be killed at any moment. */
export async function runTrainer(
  python: string,
  folder: string,
  signal: AbortSignal | undefined,
  onNews: (news: News) => void,
): Promise<void> {
  signal?.throwIfAborted();
  const child = spawn(python, ['-B', '-m', 'gridtruth_trainer', folder], {
    cwd: TRAINER,
    stdio: ['ignore', 'pipe', 'pipe'],
    windowsHide: true,
  });
  const stop = (): void => void child.kill('SIGKILL');
  signal?.addEventListener('abort', stop);
  let complaint = '';
  createInterface(child.stderr).on('line', (line) => (complaint = line.trim() || complaint));
  // PyTorch's exporter prints lines of its own.
  createInterface(child.stdout).on('line', (line) => line.startsWith('{"') && onNews(JSON.parse(line)));
  const [status, cause] = await once(child, 'close').finally(() => signal?.removeEventListener('abort', stop));
  signal?.throwIfAborted();
  if (status !== 0)
    throw new Error(
      `The trainer stopped: ${cause ?? complaint}. Train again to go on from its last checkpoint, or delete ${folder} to start anew.`,
    );
}
