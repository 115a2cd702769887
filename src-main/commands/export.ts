import { Command, Option } from 'commander';
import { writeFile } from 'node:fs/promises';
import { formatCsv } from '../../src-formats/labels/csv';
import { Project } from '../project/project';
import { jsonOption } from './options';
import { print, type OutputOptions } from './output';

export const exportCommand = new Command('export')
  .description('write the labels, corrections included')
  .argument('<PROJECT>')
  .addOption(new Option('--format <NAME>').choices(['csv']).makeOptionMandatory())
  .requiredOption('--out <PATH>')
  .addOption(jsonOption())
  .action(async (path: string, options: OutputOptions & { out: string }) => {
    const tracks = await Project.read(path, ({ labels }) => labels.tracks('working'));
    await writeFile(options.out, formatCsv(tracks), { flag: 'wx' });
    print(options, { out: options.out, tracks: tracks.length }, options.out);
  });
