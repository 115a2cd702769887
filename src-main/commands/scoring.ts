import type { Obstacle } from '../../src-shared/api/evaluation';
import type { LabelSet } from '../../src-shared/api/labels';
import { InputError } from '../../src-shared/errors';
import { DEFAULT_GATES, SCOPES, type Matching } from '../../src-shared/metrics/matching';
import type { Region } from '../../src-shared/model/recording';
import type { Scene } from '../../src-worker/engine';
import { assess, type NamedLabels, type Question } from '../evaluation/assessment';
import { labelsAt, readingWarnings } from '../evaluation/labels-at';
import { writeReport } from '../evaluation/report';
import { storedLabels, unpackLabels } from '../evaluation/stored-labels';
import { evaluationText } from '../evaluation/text';
import { visibilityIn } from '../evaluation/viewpoint';
import { withEngine } from '../jobs/engine';
import { frameNamed } from '../project/agents';
import type { Project } from '../project/project';
import { note, print, warn, type OutputOptions } from './output';

export interface Options extends OutputOptions {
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

async function questionOf(project: Project, options: Options): Promise<Question> {
  const recording = { agents: project.alignedAgents };
  const stored = (set: LabelSet): NamedLabels => unpackLabels(storedLabels(project, set));
  const read = async (path: string, frame?: string, agent?: string): Promise<NamedLabels & { region: Region }> => {
    const labels = await labelsAt(path, { recording, frame: frameNamed(recording, frame), agent });
    readingWarnings(path, labels).forEach(warn);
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

export async function evaluateProject(project: Project, options: Options): Promise<void> {
  const question = await questionOf(project, options);
  const assessment = await withEngine(undefined, (engine) => {
    let scene: Scene | undefined;
    const visibility = visibilityIn(() => (scene ??= project.scene(engine)));
    return assess(question, SCOPES, { agents: project.recording.agents, observers: project.agents, visibility });
  });
  if ('obstacle' in assessment)
    throw new InputError(`${project.path}: nothing to score. ${assessment.cause} ${NEXT_STEPS[assessment.obstacle]}`);
  const { scopes } = assessment;
  scopes.all.warnings.forEach(warn);
  if (options.report !== undefined) {
    await writeReport({ path: options.report, replace: options.force }, project, assessment);
    note(`Wrote the report to ${options.report}`);
  }
  const [{ score: moving, ...ofMoving }, { score: all, ...ofAll }] = [scopes.moving.evaluation, scopes.all.evaluation];
  const result = {
    moving,
    all,
    ...question.matching,
    agent: question.agent,
    details: { moving: ofMoving, all: ofAll },
  };
  print(options, result, evaluationText(assessment));
}
