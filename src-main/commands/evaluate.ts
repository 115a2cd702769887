import { Command, InvalidArgumentError, Option } from 'commander';
import { InputError } from '../../src-shared/errors';
import { jsonOption } from './options';
import type { Options } from './scoring';

function positive(text: string): number {
  if (Number(text) > 0 && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError('It must be a number above 0.');
}

function checkOptions({ reference, predictions, generated, frame, match, gate = 0 }: Options): void {
  if (match === 'iou' && gate > 1) throw new InputError(`--gate ${gate}: an IoU is at most 1.`);
  if (frame !== undefined && reference === undefined && predictions === undefined)
    throw new InputError('--frame says how to read --predictions or --reference; give one of them.');
  if (generated && reference !== undefined && predictions !== undefined)
    throw new InputError(
      "--generated chooses the project's labels, which --predictions with --reference does not use.",
    );
}

export const evaluateCommand = new Command('evaluate')
  .description("score the project's labels against its reference, or a tracker's against the project's")
  .argument('<PROJECT>')
  .option('--reference <PATH>', 'score against these labels, in any format')
  .option('--predictions <PATH>', "score these labels, against the project's or against --reference")
  .option('--generated', "take the project's labels as generated, without corrections")
  .option('--agent <AGENT>', 'count only what this agent saw, to judge its tracker')
  .option('--frame <AGENT>', "the predictions (without them, the reference) are in this agent's frame, or `world`")
  .addOption(
    new Option('--match <RULE>', "pair by centre distance or bird's-eye IoU")
      .choices(['distance', 'iou'])
      .default('distance'),
  )
  .option('--gate <N>', 'the furthest distance in metres (default: 2), or the least IoU (default: 0.5)', positive)
  .option('--everywhere', 'count outside the region too')
  .option('--report <FILE>', 'also write a self-contained HTML report')
  .option('--force', 'replace the report if it exists')
  .addOption(jsonOption())
  .action(async (path: string, options: Options) => {
    checkOptions(options);
    const [{ Project }, { evaluateProject }] = await Promise.all([import('../project/project'), import('./scoring')]);
    await Project.read(path, (project) => evaluateProject(project, options));
  });
