import { Command } from 'commander';
import { resolve } from 'node:path';
import { InputError } from '../../src-shared/errors';
import { interruption } from './interrupt';
import { jsonOption } from './options';
import { note, print, type OutputOptions } from './output';
import { withProgress } from './progress-bar';

export const demoCommand = new Command('demo')
  .description('write a simulated recording with reference labels')
  .argument('<DIR>', 'a new or an empty folder')
  .addOption(jsonOption())
  .action(async (folder: string, options: OutputOptions) => {
    const { isVacant, publish } = await import('../export/publish');
    if (!(await isVacant(folder))) throw new InputError(`${folder}: is not empty. Give a new or an empty folder.`);
    const signal = interruption();
    const { writeDemo } = await import('../../src-worker/simulator');
    await publish({ path: folder, kind: 'folder' }, (temporary) =>
      withProgress((report) =>
        writeDemo(temporary, { signal, onProgress: (fraction) => report({ stage: 'Simulating', fraction }) }),
      ),
    );
    print(options, { recording: resolve(folder) }, `Wrote three cars and a roadside LiDAR at a junction to ${folder}`);
    if (!options.json)
      note(`Label it with: gridtruth run ${/\s/.test(folder) ? `"${folder}"` : folder} --project demo.gridtruth`);
  });
