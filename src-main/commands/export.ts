import { Command, InvalidArgumentError, Option } from 'commander';
import {
  DEFAULT_CHOICES,
  EXPORT_FORMATS,
  FORMAT_NAMES,
  isHeavy,
  NO_CAMERA,
  SPLITS,
  summaryInWords,
  VEHICLE_CHOICES,
  type ExportChoices,
  type ExportFormat,
  type ExportSummary,
} from '../../src-shared/api/export';
import { LABEL_SETS } from '../../src-shared/api/labels';
import type { RunOptions } from '../../src-worker/engine';
import { withEngine } from '../jobs/engine';
import { frameNamed } from '../project/agents';
import { interruption } from './interrupt';
import { jsonOption, wholeNumber } from './options';
import { print, table, warn, type OutputOptions } from './output';
import { withProgress } from './progress-bar';

interface Options extends OutputOptions, ExportChoices {
  format: ExportFormat;
  out: string;
  frame?: string;
  accepted?: boolean;
  candidates?: boolean;
  force?: boolean;
}

function number(text: string): number {
  if (text.trim() && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError('It must be a number.');
}

const names = (text: string, earlier: string[] = []): string[] => [
  ...earlier,
  ...text.split(',').map((name) => name.trim()),
];

function renames(text: string, earlier: [string, string][] = []): [string, string][] {
  const pairs = names(text).map((pair) => pair.split('=').map((name) => name.trim()));
  if (pairs.some((pair) => pair.length !== 2)) throw new InvalidArgumentError('Write it as van=car,bus=truck.');
  return [...earlier, ...(pairs as [string, string][])];
}

const oneOf = (flags: string, text: string, choices: readonly string[]): Option =>
  new Option(flags, text).choices(choices);

export const exportCommand = new Command('export')
  .description('write the labels, corrections included, or a training set, a map or the grids')
  .argument('<PROJECT>')
  .argument('[PROJECT...]', 'further projects, for one training set or one nuscenes file')
  .addOption(oneOf('--format <NAME>', 'see below', FORMAT_NAMES).makeOptionMandatory())
  .requiredOption('--out <PATH>', 'the file or the folder to write')
  .option('--frame <AGENT>', "in this agent's sensor frame and at its scans, or `world` (default: the format's own)")
  .option('--force', 'replace the file, or the earlier export, that is at PATH')
  .addOption(jsonOption())
  .optionsGroup('What goes out:')
  .addOption(oneOf('--labels <SET>', 'in place of the reviewed ones', LABEL_SETS))
  .addOption(
    new Option('--candidates', 'csv: the tracks that scored too low for a label, with the reasons').conflicts([
      'labels',
      'accepted',
    ]),
  )
  .option('--accepted', 'only the tracks that a person has accepted')
  .option('--classes <A,B>', 'only these classes', names)
  .option('--rename <A=B,C=D>', 'give classes other names; several may get the same', renames)
  .option('--min-points <N>', 'only boxes with so many points (default: 1 in a training set)', wholeNumber(0, 1e6))
  .option('--min-score <SCORE>', 'only tracks that score so much, from 0 to 1', number)
  .option('--range <METRES>', 'only what is so near to the sensor', number)
  .option('--from <SECONDS>', 'start so long after the first frame', number)
  .option('--to <SECONDS>', 'end so long after the first frame', number)
  .option('--every <N>', 'only every Nth frame', wholeNumber(1, 1e6))
  .addOption(
    oneOf('--vehicles <WHICH>', "the recording vehicles' own boxes (default: the format's own)", VEHICLE_CHOICES),
  )
  .optionsGroup('For some formats:')
  .addOption(oneOf('--split <BY>', 'training sets (default: by recording if there are several)', SPLITS))
  .option('--validation <SHARE>', `training sets: the share set aside (default: ${DEFAULT_CHOICES.validation})`, number)
  .option('--camera <ID>', `kitti-object, kitti-tracking: or \`${NO_CAMERA}\` (default: the one that looks ahead)`)
  .option('--without-moving', 'semantic-kitti: leave the moving points out of the scans')
  .option('--without-parked', 'static-map: leave out parked vehicles and other labelled objects')
  .option(
    '--voxel <METRES>',
    `static-map: keep one point in each such cube (default: ${DEFAULT_CHOICES.voxel})`,
    number,
  )
  .addHelpText('after', () => {
    const rows = FORMAT_NAMES.map((name) => [
      `  ${name}`,
      EXPORT_FORMATS[name].extensions ? 'file' : 'folder',
      EXPORT_FORMATS[name].summary,
    ]);
    return `\nFormats:\n${table(rows)}`;
  })
  .action(async (path: string, further: string[], options: Options) => {
    const signal = interruption();
    const [{ Project }, { exportProject }] = await Promise.all([
      import('../project/project'),
      import('../export/export-project'),
    ]);
    const summary = await Project.read(path, (project) => {
      const request = {
        ...options,
        path: options.out,
        frame: frameNamed(project.recording, options.frame),
        labels: options.candidates ? 'candidates' : options.labels,
        acceptedOnly: options.accepted,
        projects: further.length > 0 ? further : undefined,
        replace: options.force,
      };
      return withEngine(undefined, (engine) => {
        const write = (onProgress?: RunOptions['onProgress']): Promise<ExportSummary> =>
          exportProject(project, request, { signal, onProgress, scene: (each) => each.scene(engine) });
        // Labels alone take moments, which are not worth lines in a log.
        return process.stderr.isTTY || isHeavy(options.format) ? withProgress(write) : write();
      });
    });
    summary.warnings.forEach(warn);
    print(options, summary, summaryInWords(summary));
  });
