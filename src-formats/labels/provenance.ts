import { dirname, join } from 'node:path';
import * as z from 'zod';
import type { Vector3 } from '../../src-shared/geometry/pose';
import type { Box, Track } from '../../src-shared/model/labels';
import type { Agent } from '../../src-shared/model/recording';
import { attributeSchema } from '../../src-shared/model/scheme';
import { kindOf } from '../files';
import { readJson } from '../text';
import { classOf } from './classes';

const corner = z.tuple([z.number(), z.number(), z.number()]);

const trackSchema = z.object({
  id: z.string(),
  class: z.string(),
  motion: z.enum(['dynamic', 'static']),
  /** In the exported file: the id and class, for which it has its own rules, and the least and greatest centre. */
  written: z.object({ id: z.string(), class: z.string(), bounds: z.tuple([corner, corner]).optional() }),
  agent: z.string().optional(),
  confidence: z.number().optional(),
  accepted: z.boolean(),
  edited: z.boolean(),
  /** Times of the boxes that a person placed or corrected. */
  keyframes: z.array(z.number()),
});

export const provenanceSchema = z.object({
  generator: z.literal('gridtruth'),
  version: z.string(),
  format: z.string(),
  /** ISO 8601. */
  exportedAt: z.string(),
  project: z.string(),
  recording: z.string(),
  run: z
    .object({ version: z.string(), finishedAt: z.string(), settings: z.record(z.string(), z.unknown()) })
    .nullable(),
  /** The model that the run used, if any: its file's name, and the digest that `inspect` prints. */
  detector: z.object({ name: z.string(), digest: z.string() }).optional(),
  /** The agent in whose sensor frame the boxes are, or null for the world. */
  frame: z.string().nullable(),
  acceptedOnly: z.boolean(),
  /** What was chosen to go out, as in `ExportChoices`. */
  choices: z.record(z.string(), z.unknown()).optional(),
  /** Of each frame, also of those that were not chosen. */
  times: z.array(z.number()),
  /** At those times, x, y, z, qx, qy, qz, qw of the boxes' frame in the world, where it is not on the supplied poses. */
  poses: z.array(z.array(z.number()).length(7)).optional(),
  tracks: z.array(trackSchema),
  /** The project's, which say what kind each value is of. */
  attributes: z.array(attributeSchema).optional(),
  /** Of an exported folder: what the export wrote in it. */
  files: z.array(z.string()).optional(),
});

/** Where an export came from. It also lets a reader restore what the format itself cannot hold. */
export type Provenance = z.infer<typeof provenanceSchema>;

export const PROVENANCE_NAME = 'provenance.json';
export const sidecarOf = (file: string): string => `${file}.${PROVENANCE_NAME}`;

const foreignSchema = z.looseObject({ generator: z.unknown().optional() });

/** Undefined if the file is missing, or is another tool's. */
export async function readProvenance(path: string): Promise<Provenance | undefined> {
  if ((await kindOf(path)) !== 'file') return undefined;
  const found = await readJson(path, foreignSchema).catch(() => undefined);
  return found?.generator === 'gridtruth' ? readJson(path, provenanceSchema) : undefined;
}

/** The provenance of an exported folder, given the folder in it that holds the labels. */
export function provenanceAbove(folder: string): Promise<Provenance | undefined> {
  return readProvenance(join(dirname(folder), PROVENANCE_NAME));
}

/** The agent on the poses that an export in its frame was written with. */
export function asExported(agent: Agent, { frame, times, poses }: Provenance): Agent {
  if (frame !== agent.id || poses?.length !== agent.scans.length) return agent;
  const scans = agent.scans.map((scan, i) => {
    const [x, y, z, qx, qy, qz, qw] = poses[i];
    return scan.time === times[i] ? { ...scan, pose: { x, y, z, qx, qy, qz, qw } } : scan;
  });
  return { ...agent, scans };
}

type Centre = Pick<Box, 'x' | 'y' | 'z'>;

const AXES = ['x', 'y', 'z'] as const;
/** Metres beyond its track's bounds that a correction in another tool may take a box. */
const CORRECTION = 1;

export function boundsOf(boxes: Centre[]): [least: Vector3, greatest: Vector3] {
  const cornerOf = (pick: (a: number, b: number) => number): Vector3 =>
    AXES.map((axis) => Math.round(boxes.map((box) => box[axis]).reduce((a, b) => pick(a, b)) * 100) / 100) as Vector3;
  return [cornerOf(Math.min), cornerOf(Math.max)];
}

/**
 * Whether boxes, as a file has them, are the exported ones, perhaps corrected or thinned out, and not others that
 * took their place. Tracks that were added since say nothing either way.
 */
export function describes({ tracks }: Provenance, boxes: (Centre & { track?: string })[]): boolean {
  const exported = new Map(tracks.map(({ written }) => [written.id, written.bounds]));
  const known = boxes.filter(({ track = '' }) => exported.has(track));
  const inPlace = known.filter((box) => {
    const bounds = exported.get(box.track ?? '');
    return (
      !bounds ||
      AXES.every((axis, i) => box[axis] >= bounds[0][i] - CORRECTION && box[axis] <= bounds[1][i] + CORRECTION)
    );
  });
  return boxes.length === 0 || 2 * inPlace.length > known.length;
}

/** Gives tracks their own ids, classes and motion back. What was changed in another tool stays changed. */
export function restored(tracks: Track[], provenance: Provenance, statesMotion: boolean): Track[] {
  const entries = new Map(provenance.tracks.map((entry) => [entry.written.id, entry]));
  const newIds = new Set(tracks.map(({ id }) => id).filter((id) => !entries.has(id)));
  return tracks.map((track) => {
    const entry = entries.get(track.id);
    if (!entry) return track;
    return {
      ...track,
      id: newIds.has(entry.id) ? `${entry.id} (${track.id})` : entry.id,
      class: track.class === classOf(entry.written.class) ? entry.class : track.class,
      motion: statesMotion ? track.motion : entry.motion,
      ...(entry.agent !== undefined && { agent: entry.agent }),
    };
  });
}
