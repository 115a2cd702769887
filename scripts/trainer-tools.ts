// tsx scripts/trainer-tools.ts install: installs PyTorch as `gridtruth train` says to, with ruff and mypy, unless all
// are there, and prints the Python. npm run lint:trainer: checks trainer/ with them.
import { execSync, spawnSync } from 'node:child_process';
import { findPython, installCommand, TRAINER } from '../src-main/training/python';

const CHECKS = ['ruff check', 'ruff format --check', 'mypy'];

/** As a module of that Python, since mypy must see its PyTorch. */
function passes(python: string, command: string, stdio: 'inherit' | 'ignore'): boolean {
  return spawnSync(python, ['-m', ...command.split(' ')], { cwd: TRAINER, stdio }).status === 0;
}

async function equippedPython(): Promise<string | undefined> {
  const python = await findPython();
  return python && ['ruff', 'mypy'].every((tool) => passes(python, `${tool} --version`, 'ignore')) ? python : undefined;
}

const install = `${await installCommand()} ruff mypy`;
const installs = process.argv[2] === 'install';
if (installs && !(await equippedPython())) execSync(install, { stdio: ['ignore', process.stderr, process.stderr] });

const python = await equippedPython();
if (!python) {
  console.error(
    `No Python with PyTorch, ruff and mypy was found. Unset GRIDTRUTH_PYTHON if it is set, and run:\n${install}`,
  );
  process.exitCode = 1;
} else if (installs) console.log(python);
else process.exitCode = Number(CHECKS.filter((check) => !passes(python, check, 'inherit')).length > 0);
