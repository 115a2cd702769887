import { Command, CommanderError } from 'commander';
import { existsSync } from 'node:fs';
import { PROJECT_EXTENSION } from '../src-shared/api/project';
import { InputError, isInputError, messageOf } from '../src-shared/errors';
import { batchCommand } from './commands/batch';
import { demoCommand } from './commands/demo';
import { openDesktop } from './commands/desktop';
import { evaluateCommand } from './commands/evaluate';
import { exportCommand } from './commands/export';
import { importCommand } from './commands/import';
import { inspectCommand } from './commands/inspect';
import { Interrupted } from './commands/interrupt';
import { note } from './commands/output';
import { runCommand } from './commands/run';
import { schemeCommand } from './commands/scheme';
import { serveCommand } from './commands/serve';
import { trainCommand } from './commands/train';
import { workerCommand } from './commands/worker';
import { VERSION } from './installation';
import { codeOf } from './storage-errors';

/** Each imports its heavy parts only when it is run, so that the others start without them. */
const COMMANDS = [
  demoCommand,
  inspectCommand,
  runCommand,
  evaluateCommand,
  exportCommand,
  importCommand,
  schemeCommand,
  trainCommand,
  serveCommand,
  batchCommand,
  workerCommand,
];

const program = new Command('gridtruth')
  .description('Turns LiDAR recordings into pseudo ground truth. With no command, opens the desktop app.')
  .usage('[PROJECT] | <command> [options]')
  .version(VERSION)
  .helpCommand(true)
  .exitOverride()
  .argument('[PROJECT]', 'a .gridtruth file to open')
  // So that a misspelt command is reported as such, whatever follows it.
  .allowExcessArguments()
  .enablePositionalOptions()
  .passThroughOptions()
  .action((project?: string) => {
    if (project && !project.endsWith(PROJECT_EXTENSION) && !existsSync(project)) {
      const names = COMMANDS.map((command) => command.name()).join(', ');
      throw new InputError(`${project}: is neither a project nor a command. The commands are ${names}.`);
    }
    if (program.args.length > 1) throw new InputError(`${program.args[1]}: nothing may follow the project.`);
    return openDesktop(project);
  });
for (const command of COMMANDS) program.addCommand(command.exitOverride());

/** Returns the exit status. */
function report(error: unknown): number {
  // Commander has printed its own message, or the help.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  if (error instanceof Interrupted) {
    note(error.message);
    return error.exitStatus;
  }
  const isBug = error instanceof TypeError || error instanceof RangeError || error instanceof ReferenceError;
  note(`error: ${isBug ? error.stack : messageOf(error)}`);
  return isInputError(error) ? 2 : 1;
}

for (const stream of [process.stdout, process.stderr]) {
  // A reader such as `head` may leave early.
  stream.on('error', (error) => codeOf(error) === 'EPIPE' || (process.exitCode = 1));
}
program.parseAsync().catch((error) => (process.exitCode = report(error)));
