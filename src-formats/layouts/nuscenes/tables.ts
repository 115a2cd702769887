import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import * as z from 'zod';
import { InputError } from '../../../src-shared/errors';
import type { Pose } from '../../../src-shared/geometry/pose';
import { locate, reading } from '../../files';
import { poseFromQuaternion } from '../../poses/matrix';
import { conform, numbers, parseJson, readText } from '../../text';

const PIECE_BYTES = 8 * 2 ** 20;

/** A table's records, some at a time. The large tables are longer than a string can be, and hold no nested object. */
async function* pieces(path: string, pieceBytes: number): AsyncGenerator<unknown> {
  if ((await stat(path)).size <= pieceBytes) return yield parseJson(await readText(path), path);
  let rest = '';
  for await (const more of createReadStream(path, { encoding: 'utf8', highWaterMark: pieceBytes })) {
    rest += more;
    const end = rest.lastIndexOf('}') + 1;
    if (end) yield JSON.parse(`[${rest.slice(0, end).replace(/^\uFEFF?\s*[[,]/, '')}]`);
    rest = rest.slice(end);
    if (rest.length > PIECE_BYTES) throw new InputError(`${path}: is not a table of records`);
  }
  if (rest.trim() !== ']') throw new InputError(`${path}: is truncated`);
}

/** The records of a table, or only those whose `key` is among `tokens`. */
export async function readTable<T>(
  folder: string,
  name: string,
  schema: z.ZodType<T>,
  filter?: { key: string; tokens: { has(token: string): boolean } },
  pieceBytes = PIECE_BYTES,
): Promise<T[]> {
  const path = await locate(folder, `${name}.json`);
  return reading(path, async () => {
    const records: T[] = [];
    for await (const piece of pieces(path, pieceBytes)) {
      if (!Array.isArray(piece)) throw new InputError(`${path}: is not a list of records`);
      for (const record of piece)
        if (!filter || filter.tokens.has(record?.[filter.key])) records.push(conform(record, schema, path));
    }
    return records;
  });
}

/** By token. Looking up one that the table lacks is the data's fault. */
export function indexed<T extends { token: string }>(records: T[], folder: string, name: string): (token: string) => T {
  const byToken = new Map(records.map((record) => [record.token, record]));
  return (token) => {
    const record = byToken.get(token);
    if (!record) throw new InputError(`${folder}: ${name}.json has no record ${token}`);
    return record;
  };
}

const token = z.string();
const vector = z.tuple([z.number(), z.number(), z.number()]);

/** The rotation is w, x, y, z. */
export const placed = z.object({
  token,
  translation: vector,
  rotation: z.tuple([z.number(), z.number(), z.number(), z.number()]),
});

export function poseOf({ token, translation, rotation: [w, x, y, z] }: z.output<typeof placed>, folder: string): Pose {
  return poseFromQuaternion(translation, [x, y, z, w], `${folder}, record ${token}`);
}

export const named = z.object({ token, name: z.string() });
export const sample = z.object({ token, timestamp: z.number() });
export const sensor = z.object({ token, channel: z.string(), modality: z.string() });
export const calibratedSensor = placed.extend({ sensor_token: token });
export const calibratedCamera = placed.extend({ camera_intrinsic: numbers });
export const sampleData = z.object({
  sample_token: token,
  is_key_frame: z.boolean().default(false),
  ego_pose_token: token,
  calibrated_sensor_token: token,
  timestamp: z.number(),
  filename: z.string(),
});
export const instance = z.object({ token, category_token: token });
/** The size is width, length, height. */
export const annotation = placed.extend({
  sample_token: token,
  instance_token: token,
  size: vector,
  num_lidar_pts: z.number().optional(),
});
