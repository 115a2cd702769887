/** What the training sets share: the projects' frames as one row of numbered samples, and their split. */
import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import Papa from 'papaparse';
import { InputError } from '../../../src-shared/errors';
import { movedPoints } from '../../../src-shared/geometry/points';
import { groupBy } from '../../../src-shared/groups';
import type { Sweep } from '../../../src-shared/model/sweep';
import { clamp } from '../../../src-shared/statistics';
import { counted } from '../../../src-shared/wording';
import { FORMULA } from '../../labels/csv';
import { kittiType } from '../../labels/kitti-tracking';
import { counterName } from '../../labels/scan-names';
import type { LabelFrame } from '../../labels/writing';
import { sweepsOf } from '../counting';
import { answered, type Choices, type ExportJob } from '../job';

export interface Sample {
  id: string;
  job: ExportJob;
  frame: LabelFrame;
}

/** Loaders put a class into file names, and before a colon in their settings. */
export const trainingName = (name: string): string => kittiType(name).replace(/[/\\:]/g, '_');

/** x, y, z and intensity of each point. */
export function interleaved({ xyz, intensity }: Sweep): Float32Array {
  const points = new Float32Array(4 * intensity.length);
  for (let i = 0; i < intensity.length; i++) {
    for (let axis = 0; axis < 3; axis++) points[4 * i + axis] = xyz[3 * i + axis];
    points[4 * i + 3] = intensity[i];
  }
  return points;
}

/** The frames with the answers about their scans, less those whose scans the run skipped. */
export async function* readable<A>(
  job: ExportJob,
  ask: (frame: LabelFrame) => Promise<A | null>,
): AsyncGenerator<[LabelFrame, A]> {
  let skipped = 0;
  for await (const [frame, answer] of answered(job.frames, ask, job)) {
    if (answer) yield [frame, answer];
    else skipped++;
  }
  if (skipped > 0) job.warn(`Left out ${counted(skipped, 'scan')} that cannot be read.`);
}

/** Neighbouring frames are all but the same, so validation takes the last recordings, or the end of each. */
function validationOf(samples: Sample[], { split, validation }: Choices): Set<Sample> {
  const recordings = [...groupBy(samples, ({ job }) => job.recordingPath).values()];
  if (validation === 0 || samples.length === 0) return new Set();
  if (split === 'time' || recordings.length === 1) {
    return new Set(
      recordings.flatMap((own) => {
        const times = own.map(({ frame }) => frame.time).sort((a, b) => a - b);
        const start = times[Math.max(1, times.length - Math.max(1, Math.round(validation * times.length)))];
        return own.filter(({ frame }) => frame.time >= start);
      }),
    );
  }
  const misses = recordings.map((_, first) =>
    Math.abs(recordings.slice(first).flat().length / samples.length - validation),
  );
  return new Set(recordings.slice(clamp(misses.indexOf(Math.min(...misses)), 1, recordings.length - 1)).flat());
}

async function writeLists(folder: string, samples: Sample[], [first]: ExportJob[]): Promise<void> {
  // OpenPCDet fails on a frame without a box.
  const listed = samples.filter(({ frame }) => frame.objects.length > 0);
  const validation = validationOf(listed, first.choices);
  const lists = {
    train: listed.filter((sample) => !validation.has(sample)),
    val: listed.filter((sample) => validation.has(sample)),
    trainval: listed,
    test: [],
  };
  await mkdir(join(folder, 'ImageSets'));
  for (const [name, members] of Object.entries(lists))
    await writeFile(join(folder, 'ImageSets', `${name}.txt`), members.map(({ id }) => `${id}\n`).join(''));
  const rows = samples.map(({ id, job, frame }) => [
    id,
    job.provenance.project,
    job.sensor?.id,
    frame.name,
    frame.time,
  ]);
  const table = { fields: ['sample', 'project', 'agent', 'scan', 'time'], data: rows };
  await writeFile(join(folder, 'samples.csv'), `${Papa.unparse(table, { newline: '\n', escapeFormulae: FORMULA })}\n`);
}

/** Has `write` make each sample's files from its points, then writes `ImageSets` and `samples.csv`. */
export async function writeSamples(
  folder: string,
  jobs: ExportJob[],
  write: (sample: Sample, points: Float32Array) => Promise<void>,
): Promise<void> {
  if (jobs.every(({ tracks }) => tracks.length === 0))
    throw new InputError('No box is left to train on. Choose more classes, range or time.');
  const samples: Sample[] = [];
  for (const job of jobs) {
    const { source, turn } = job;
    for await (const [frame, sweep] of readable(job, (frame) => source.ask('sweep', sweepsOf(frame, job, source)[0]))) {
      const sample = { id: counterName(samples.length), job, frame };
      await write(sample, interleaved(turn ? { ...sweep, xyz: movedPoints(sweep.xyz, turn) } : sweep));
      samples.push(sample);
    }
    const empty = job.frames.filter(({ objects }) => objects.length === 0).length;
    if (empty > 0)
      job.warn(`ImageSets does not list ${counted(empty, 'frame')} without a box, on which OpenPCDet would fail.`);
  }
  await writeLists(folder, samples, jobs);
}
