/* The folder beside a model in which it is trained. It outlives a training that is stopped, which thus can go on. */
import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { writeNpz } from '../../src-formats/exports/grids/npz';
import { InputError } from '../../src-shared/errors';
import type { DetectorCard } from '../../src-shared/model/detector';
import { median, quantile } from '../../src-shared/statistics';
import type { Sample } from '../../src-shared/model/training';
import { CELL, HEADS, LAYERS, SIDE } from '../../src-worker/method/learned/layers';
import { VERSION } from '../installation';
import { isVacant } from '../export/publish';
import type { Lesson } from './lesson';
import type { Syllabus } from './syllabus';
import { inPairs } from './in-pairs';

export const workshopOf = (model: string): string => `${model}.training`;

/** What the net has examples of. */
export type Curriculum = Pick<DetectorCard, 'classes' | 'reach'>;

/** The columns of a sample's objects. */
const COLUMNS = 10;
/** So that a large machine keeps cores for the review, which goes on meanwhile. */
const MAX_THREADS = 4;

/** Its presence marks the folder as ours. It has a curriculum once all samples are written. */
interface Record {
  key: string;
  curriculum?: Curriculum;
}

const RECORD = 'gridtruth-training.json';

export const hasWorkshop = (model: string): boolean => existsSync(join(workshopOf(model), RECORD));

async function writeRecord(folder: string, record: Record): Promise<void> {
  await writeFile(join(folder, 'record.partial'), JSON.stringify(record));
  await rename(join(folder, 'record.partial'), join(folder, RECORD));
}

export interface Order {
  lessons: Lesson[];
  syllabus: Syllabus;
  steps: number;
  threads?: number;
}

/** Writes the samples and the plan, unless the folder has those of the same order. `discarded` if it had another's. */
export async function prepareWorkshop(
  folder: string,
  { lessons, syllabus, steps, threads = Math.min(MAX_THREADS, availableParallelism()) }: Order,
  signal: AbortSignal | undefined,
  onProgress: (fraction: number) => void,
): Promise<Curriculum & { discarded: boolean }> {
  const hash = createHash('sha1').update(
    JSON.stringify([VERSION, steps, syllabus.classes, lessons.map(({ index }) => index.placements)]),
  );
  for (const sample of syllabus.samples) hash.update(JSON.stringify(sample));
  const key = hash.digest('hex');
  const earlier = await readFile(join(folder, RECORD), 'utf8')
    .then<Record>(JSON.parse)
    .catch(() => undefined);
  let curriculum = earlier?.key === key ? earlier.curriculum : undefined;
  if (!curriculum) {
    if (!earlier && !(await isVacant(folder)))
      throw new InputError(
        `${folder}: is in the way of the folder that training works in. Move it, or name another model.`,
      );
    await rm(folder, { recursive: true, force: true });
    await mkdir(folder, { recursive: true });
    await writeRecord(folder, { key });
    await mkdir(join(folder, 'samples'));
    const examples = await inPairs(syllabus.samples, signal, onProgress, async ({ lesson, query }, k) =>
      writeSample(join(folder, 'samples', `${k}.npz`), await lessons[lesson].scene.ask('sample', query)),
    );
    curriculum = curriculumOf(syllabus, examples.flat());
    await writeRecord(folder, { key, curriculum });
  }
  const counts = { samples: syllabus.samples.length, classes: syllabus.classes.length, steps, threads };
  await writeFile(join(folder, 'plan.json'), JSON.stringify({ ...counts, layers: LAYERS, side: SIDE, cell: CELL }));
  return { ...curriculum, discarded: earlier?.curriculum !== undefined && earlier.key !== key };
}

async function writeSample(path: string, { layers, judged, objects, examples }: Sample): Promise<Sample['examples']> {
  await writeNpz(path, {
    layers: { shape: [2, LAYERS, SIDE, SIDE], data: layers },
    judged: { shape: [2, HEADS, HEADS], data: judged },
    objects: { shape: [objects.length / COLUMNS, COLUMNS], data: objects },
  });
  return examples;
}

function curriculumOf({ tracks, classes }: Syllabus, examples: Sample['examples']): Curriculum {
  if (examples.length === 0)
    throw new InputError('No label has points in it within 50 m of a sensor, so there is nothing to learn from.');
  const seen = [...new Set(examples.map(({ track }) => tracks[track]))];
  return {
    classes: classes.map((name) => {
      const lengths = seen.filter((track) => track.class === name).map(({ boxes }) => boxes[0].length);
      return { name, tracks: lengths.length, length: Number((median(lengths) || 0).toFixed(2)) };
    }),
    reach: Math.ceil(
      quantile(
        examples.map(({ range }) => range),
        0.99,
      ),
    ),
  };
}
