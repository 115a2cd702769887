import { Command, InvalidArgumentError, Option } from 'commander';
import { SET_NAMES, type Obstacle } from '../../src-shared/api/evaluation';
import type { LabelSet } from '../../src-shared/api/labels';
import { InputError } from '../../src-shared/errors';
import { DEFAULT_GATES, type Matching } from '../../src-shared/metrics/matching';
import type { Region } from '../../src-shared/model/recording';
import { assess, type NamedLabels, type Question } from '../evaluation/assessment';
import { labelsAt, skippedInWords } from '../evaluation/labels-at';
import { writeReport } from '../evaluation/report';
import { evaluationText } from '../evaluation/text';
import { withEngine } from '../jobs/engine';
import { Project } from '../project/project';
import { jsonOption } from './options';
import { note, print, warn, type OutputOptions } from './output';

interface Options extends OutputOptions {
  reference?: string;
  predictions?: string;
  generated?: boolean;
  agent?: string;
  frame?: string;
  match: Matching['match'];
  gate?: number;
  everywhere?: boolean;
  report?: string;
  force?: boolean;
}

const NEXT_STEPS: Record<Obstacle, string> = {
  'no-reference': 'Give labels with --reference PATH, or draw some in the app.',
  'different-times': "Give labels of this recording, with times in seconds on the recording's clock.",
  'all-ignored': 'Clear `ignore` on the boxes that are to be found.',
  'empty-region':
    "Redraw the region in the app, or add --everywhere. If the labels are in a sensor's frame, add --frame AGENT.",
  'nothing-seen': 'Name another agent, or leave out --agent.',
};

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

async function questionOf(project: Project, options: Options): Promise<Question> {
  const { recording } = project;
  const stored = (set: LabelSet): NamedLabels => ({ name: SET_NAMES[set], tracks: project.labels.tracks(set) });
  const read = async (path: string, frame?: string, agent?: string): Promise<NamedLabels & { region: Region }> => {
    const labels = await labelsAt(path, { recording, frame, agent });
    skippedInWords(path, labels).forEach(warn);
    return { ...labels, name: path };
  };
  const own = options.generated ? 'generated' : 'working';
  const judging = options.predictions !== undefined;
  if (!judging && !project.run) throw new InputError(`${project.path}: has no labels yet. Run it first.`);
  const given =
    options.reference === undefined ? undefined : await read(options.reference, judging ? undefined : options.frame);
  return {
    predictions:
      options.predictions === undefined ? stored(own) : await read(options.predictions, options.frame, options.agent),
    reference: given ?? stored(judging ? own : 'reference'),
    region: options.everywhere ? [] : given?.region.length ? given.region : project.region,
    matching: { match: options.match, gate: options.gate ?? DEFAULT_GATES[options.match] },
    agent: options.agent,
  };
}

async function evaluateProject(project: Project, options: Options): Promise<void> {
  const question = await questionOf(project, options);
  const assessment = await withEngine(undefined, (engine) => assess(project, question, () => project.scene(engine)));
  if ('obstacle' in assessment)
    throw new InputError(`${project.path}: nothing to score. ${assessment.cause} ${NEXT_STEPS[assessment.obstacle]}`);
  const scopes = { moving: assessment.evaluate('moving'), all: assessment.evaluate('all') };
  assessment.doubts(scopes.all).forEach(warn);
  if (options.report !== undefined) {
    await writeReport({ path: options.report, replace: options.force }, project, assessment, scopes);
    note(`Wrote the report to ${options.report}`);
  }
  const [{ score: moving, ...ofMoving }, { score: all, ...ofAll }] = [scopes.moving, scopes.all];
  const result = {
    moving,
    all,
    ...question.matching,
    agent: question.agent,
    details: { moving: ofMoving, all: ofAll },
  };
  print(options, result, evaluationText(assessment, scopes));
}

export const evaluateCommand = new Command('evaluate')
  .description("score the project's labels against its reference, or a tracker's against the project's")
  .argument('<PROJECT>')
  .option('--reference <PATH>', 'score against these labels, in any format')
  .option('--predictions <PATH>', "score these labels, against the project's or against --reference")
  .option('--generated', "take the project's labels as generated, without corrections")
  .option('--agent <AGENT>', 'count only what this agent saw, to judge its tracker')
  .option('--frame <AGENT>', "the predictions (without them, the reference) are in this agent's sensor frame")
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
    await Project.read(path, (project) => evaluateProject(project, options));
  });
