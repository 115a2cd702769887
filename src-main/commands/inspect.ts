import { Command } from 'commander';
import { openRecording } from '../../src-formats/recordings';
import { counted } from '../../src-shared/wording';
import { jsonOption } from './options';
import { print, warn, type OutputOptions } from './output';

export const inspectCommand = new Command('inspect')
  .description('say what is understood of a recording')
  .argument('<PATH>')
  .addOption(jsonOption())
  .action(async (path: string, options: OutputOptions) => {
    const recording = await openRecording(path);
    const agents = recording.agents.map(({ id, scans }) => ({ id, scans: scans.length }));
    recording.warnings.forEach(warn);
    print(
      options,
      { ...recording, agents },
      agents.map(({ id, scans }) => `${id}: ${counted(scans, 'scan')}`).join('\n'),
    );
  });
