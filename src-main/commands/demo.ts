import { Command } from 'commander';
import { writeDemo } from '../../src-worker/simulator';
import { jsonOption } from './options';
import { print, type OutputOptions } from './output';

export const demoCommand = new Command('demo')
  .description('write a simulated recording with reference labels')
  .argument('<DIR>')
  .addOption(jsonOption())
  .action(async (folder: string, options: OutputOptions) => {
    await writeDemo(folder);
    print(options, { recording: folder }, folder);
  });
