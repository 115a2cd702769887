import { readFile, rm, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { withCard } from '../../src-formats/detector/model-file';
import { extensionOf } from '../../src-formats/files';
import { type LossPoint, type TrainingReport, type TrainingRequest } from '../../src-shared/api/training';
import { InputError } from '../../src-shared/errors';
import { DETECTOR_EXTENSION, DETECTOR_FORMAT, NO_TRUST, type DetectorCard } from '../../src-shared/model/detector';
import type { Engine, RunOptions } from '../../src-worker/engine';
import { isAlike } from '../../src-worker/method/learned/sensors';
import { spansLasting } from '../../src-worker/method/units';
import { checkDestination, publish } from '../export/publish';
import { VERSION } from '../installation';
import { lockProject, ProjectInUseError, type Lock } from '../project/lock';
import { Project } from '../project/project';
import { explained } from '../storage-errors';
import { check } from './check';
import { Exam } from './exam';
import { holdoutsOf, type Holdout } from './holdout';
import { inPairs } from './in-pairs';
import { lessonOf, type Lesson } from './lesson';
import { requirePython, runTrainer } from './python';
import { stepsFor, syllabusOf } from './syllabus';
import { prepareWorkshop, workshopOf } from './workshop';

export interface TrainingOptions extends RunOptions {
  /** Given the whole curve so far, that of an earlier attempt included, and the step at which it will end. */
  onLoss?: (curve: LossPoint[], steps: number) => void;
  /** PyTorch's. */
  threads?: number;
}

/** Where each stage begins and ends, as shares of the usual time. */
const STAGES = { 'Preparing samples': [0, 0.04], Training: [0.04, 0.94], 'Checking on held-out labels': [0.94, 1] };

function progressOf(stage: keyof typeof STAGES, { onProgress }: RunOptions): (fraction: number) => void {
  const [from, to] = STAGES[stage];
  return (fraction) => onProgress?.({ stage, fraction: from + fraction * (to - from), ownPace: true });
}

/** Only reads the projects. If it is stopped, the same request goes on from where it was. */
export async function trainDetector(
  engine: Engine,
  request: TrainingRequest,
  options: TrainingOptions,
): Promise<TrainingReport> {
  const destination = { path: request.out, kind: 'file', replace: request.replace } as const;
  await checkDestination(destination);
  const path = resolve(request.out);
  if (extensionOf(path) !== `.${DETECTOR_EXTENSION}`)
    throw new InputError(`${request.out}: a model's name must end in .${DETECTOR_EXTENSION}.`);
  const projects: Project[] = [];
  let lock: Lock | undefined;
  try {
    for (const each of new Set(request.projects.map((project) => resolve(project)))) projects.push(Project.open(each));
    const lessons = projects.map((project) => lessonOf(project, engine, request.labels));
    const python = await requirePython();
    lock = lockModel(path);
    const folder = workshopOf(path);
    const { card, ...report } = await teach(lessons, { python, folder, steps: request.steps }, options);
    const model = withCard(await readFile(join(folder, 'graph.onnx')), card);
    await publish(destination, (temporary) => writeFile(temporary, model));
    await rm(folder, { recursive: true, force: true });
    return { path, ...card, ...report };
  } catch (error) {
    throw explained(error, workshopOf(path));
  } finally {
    lock?.release();
    for (const project of projects) project.close();
  }
}

function lockModel(path: string): Lock {
  try {
    return lockProject(path);
  } catch (error) {
    throw error instanceof ProjectInUseError ? new InputError(`${path}: is being trained already.`) : error;
  }
}

async function teach(
  lessons: Lesson[],
  { python, folder, ...asked }: { python: string; folder: string; steps?: number },
  options: TrainingOptions,
): Promise<{ card: DetectorCard } & Pick<TrainingReport, 'resumedAt' | 'warnings'>> {
  const { signal, threads, onLoss } = options;
  const { by, holdouts } = holdoutsOf(lessons);
  const syllabus = syllabusOf(lessons, holdouts);
  const steps = asked.steps ?? stepsFor(syllabus);
  const order = { lessons, syllabus, steps, threads };
  const { discarded, ...curriculum } = await prepareWorkshop(
    folder,
    order,
    signal,
    progressOf('Preparing samples', options),
  );

  const curve: LossPoint[] = [];
  let resumedAt = 0;
  await runTrainer(python, folder, signal, (news) => {
    resumedAt = news.resumedAt ?? resumedAt;
    curve.push(...news.curve);
    progressOf('Training', options)((curve.at(-1)?.step ?? 0) / steps);
    onLoss?.(curve, steps);
  });

  const all = (await Promise.all(lessons.map(({ scene }) => scene.ask('sensors', {})))).flat();
  const sensors = all.filter((sensor, k) => all.findIndex((other) => isAlike(other, sensor)) === k);
  const card: DetectorCard = {
    format: DETECTOR_FORMAT,
    version: VERSION,
    steps,
    ...curriculum,
    sensors,
    aggregates: true,
    trust: NO_TRUST,
  };
  const model = join(folder, 'unchecked.onnx');
  await writeFile(model, withCard(await readFile(join(folder, 'graph.onnx')), card));
  const warnings = [
    ...(discarded
      ? ['The labels or the steps have changed since the training that was stopped, so it began anew.']
      : []),
    ...lessons.flatMap((lesson) => lesson.warnings),
  ];
  const checked = by && (await check(await examsOf(lessons, holdouts, model, options), card, by, signal));
  return { card: { ...card, ...checked }, resumedAt, warnings };
}

async function examsOf(lessons: Lesson[], holdouts: Holdout[], model: string, options: RunOptions): Promise<Exam[]> {
  const held = [...lessons.keys()].filter((k) => holdouts[k].extent !== 'none');
  const spans = held.flatMap((k) => spansLasting(lessons[k].frames, 4).map((span) => ({ k, span })));
  const watched = await inPairs(
    spans,
    options.signal,
    progressOf('Checking on held-out labels', options),
    ({ k, span }) => lessons[k].scene.ask('watched', { model, ...span }),
  );
  return held.map((k) => new Exam(lessons[k], holdouts[k], watched.filter((_, i) => spans[i].k === k).flat()));
}
