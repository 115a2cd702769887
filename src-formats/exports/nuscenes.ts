import { writeFile } from 'node:fs/promises';
import { InputError } from '../../src-shared/errors';
import type { Sighting } from '../../src-shared/metrics/matching';
import { listed } from '../../src-shared/wording';
import { rounded } from '../labels/csv';
import { tokenOf } from '../labels/nuscenes';
import { jsonEntries, writePieces, type LabelFrame } from '../labels/writing';
import type { ExportJob } from './job';

/** All the classes that the tracking benchmark takes, and the most boxes in a sample. */
const NAMES = ['bicycle', 'bus', 'car', 'motorcycle', 'pedestrian', 'trailer', 'truck'];
const MOST_BOXES = 500;

export const nuscenesName = (name: string): string => (name === 'van' ? 'car' : name === 'cyclist' ? 'bicycle' : name);

const isScene = (frames: LabelFrame[]): boolean => frames.some(({ sample }) => sample);

/** The benchmark refuses a token that it does not know, so a nuScenes scene's sweeps are left out. */
export const keyFrames = (frames: LabelFrame[]): LabelFrame[] =>
  isScene(frames) ? frames.filter(({ sample }) => sample) : frames;

/** The benchmark refuses a whole file for one box too many or of another class. Other recordings never go to it. */
export function benchmarked({ sample, objects }: LabelFrame): Sighting[] {
  if (!sample) return objects;
  const known = objects.filter(({ track }) => NAMES.includes(nuscenesName(track.class)));
  return known.length > MOST_BOXES
    ? known.sort((a, b) => (b.box.score ?? 1) - (a.box.score ?? 1)).slice(0, MOST_BOXES)
    : known;
}

/** The kit scores all samples of a split. This file makes the exported scenes a split of their own. */
export const splitsBeside = (path: string, jobs: ExportJob[]): string[] =>
  jobs.some(({ frames }) => isScene(frames)) ? [`${path}.splits.json`] : [];

function resultOf({ track, box }: Sighting, token: string): object {
  return {
    sample_token: token,
    translation: [box.x, box.y, box.z].map(rounded),
    size: [box.width, box.length, box.height].map(rounded),
    rotation: [Math.cos(box.yaw / 2), 0, 0, Math.sin(box.yaw / 2)],
    velocity: [box.vx, box.vy].map(rounded),
    tracking_id: track.id,
    tracking_name: track.class,
    tracking_score: rounded(box.score ?? 1),
  };
}

function* pieces(frames: LabelFrame[], jobs: ExportJob[]): Generator<string> {
  const meta = { use_camera: false, use_lidar: true, use_radar: false, use_map: false, use_external: false };
  yield `{"meta": ${JSON.stringify(meta)},\n"results": `;
  yield* jsonEntries(frames, ({ time, sample: token = tokenOf(time), objects }) => [
    token,
    objects.map((object) => resultOf(object, token)),
  ]);
  const provenances = jobs.map(({ provenance }) => provenance);
  const rest = jobs.length > 1 ? { gridtruth_projects: provenances } : { gridtruth: provenances[0] };
  yield `,\n${JSON.stringify(rest).slice(1)}\n`;
}

export async function writeNuscenes(path: string, jobs: ExportJob[]): Promise<void> {
  const frames = jobs.flatMap((job) => job.frames);
  if (jobs.length > 1 && new Set(frames.map(({ time, sample }) => sample ?? tokenOf(time))).size < frames.length)
    throw new InputError('These projects have samples or times in common, so one results file cannot hold them.');
  for (const { tracks, warn } of jobs) {
    const unknown = [...new Set(tracks.map((track) => track.class))].filter((name) => !NAMES.includes(name));
    if (unknown.length > 0) warn(`nuScenes' own evaluation refuses these classes: ${listed(unknown)}.`);
  }
  await writePieces(path, pieces(frames, jobs));
  const scenes = jobs.filter((job) => isScene(job.frames)).map(({ provenance }) => provenance.recording);
  for (const file of splitsBeside(path, jobs)) await writeFile(file, `${JSON.stringify({ gridtruth: scenes })}\n`);
}
