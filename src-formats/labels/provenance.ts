import { dirname, join } from 'node:path';
import * as z from 'zod';
import type { Track } from '../../src-shared/model/labels';
import { kindOf } from '../files';
import { readJson } from '../text';
import { classOf } from './classes';

const trackSchema = z.object({
  id: z.string(),
  class: z.string(),
  motion: z.enum(['dynamic', 'static']),
  /** The id and class in the exported file, which has its own rules for both. */
  written: z.object({ id: z.string(), class: z.string() }),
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
  /** The agent in whose sensor frame the boxes are, or null for the world. */
  frame: z.string().nullable(),
  acceptedOnly: z.boolean(),
  /** Of each frame. */
  times: z.array(z.number()),
  tracks: z.array(trackSchema),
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

/** Gives tracks their own ids, classes and motion back. A class that was changed in another tool stays changed. */
export function restored(tracks: Track[], provenance: Provenance): Track[] {
  const entries = new Map(provenance.tracks.map((entry) => [entry.written.id, entry]));
  const newIds = new Set(tracks.map(({ id }) => id).filter((id) => !entries.has(id)));
  return tracks.map((track) => {
    const entry = entries.get(track.id);
    if (!entry) return track;
    return {
      ...track,
      id: newIds.has(entry.id) ? `${entry.id} (${track.id})` : entry.id,
      class: track.class === classOf(entry.written.class) ? entry.class : track.class,
      motion: entry.motion,
      ...(entry.agent !== undefined && { agent: entry.agent }),
    };
  });
}
