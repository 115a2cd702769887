/** The data_info.json files of DAIR-V2X-C and V2X-Seq. */
import { join } from 'node:path';
import * as z from 'zod';
import { findPath, locate, stemOf } from '../../files';
import { identifier, numeric, readJson } from '../../text';

/** An empty string stands for no correction. */
const delta = z.preprocess((value) => value || 0, numeric);
export const offsetSchema = z.object({ delta_x: delta, delta_y: delta });
export type Offset = z.output<typeof offsetSchema>;

const frameSchema = z.object({
  pointcloud_path: z.string(),
  pointcloud_timestamp: numeric,
  image_path: z.string().optional().catch(undefined),
  image_timestamp: numeric.optional().catch(undefined),
  batch_id: identifier.optional(),
  sequence_id: identifier.optional(),
});

const pairSchema = z.object({
  vehicle_frame: identifier.optional(),
  infrastructure_frame: identifier.optional(),
  vehicle_pointcloud_path: z.string().default(''),
  infrastructure_pointcloud_path: z.string().default(''),
  system_error_offset: z.preprocess((value) => value || undefined, offsetSchema.optional()),
});

export interface Frame {
  /** Its side's folder. */
  side: string;
  /** Names its calibration and label files too. */
  id: string;
  cloud: string;
  time: number;
  batch: string;
  /** Its path is from the side's folder. */
  image?: { path: string; time: number };
}

export interface Pair {
  vehicle: string;
  roadside: string;
  offset?: Offset;
}

export interface Index {
  /** V2X-Seq, whose conventions differ in places. */
  sequential: boolean;
  roadside: Frame[];
  vehicle: Frame[];
  pairs: Pair[];
}

export const SIDES = { roadside: 'infrastructure-side', vehicle: 'vehicle-side' } as const;
const INDEX_NAME = 'data_info.json';

export async function hasIndex(root: string): Promise<boolean> {
  return (
    ((await findPath(root, SIDES.roadside, INDEX_NAME)) ?? (await findPath(root, SIDES.vehicle, INDEX_NAME))) !==
    undefined
  );
}

async function entries<T>(root: string, folder: string, schema: z.ZodType<T>): Promise<T[]> {
  const path = await findPath(root, folder, INDEX_NAME);
  return path ? readJson(path, z.array(schema)) : [];
}

export async function readIndex(root: string): Promise<Index> {
  const index: Index = { sequential: false, roadside: [], vehicle: [], pairs: [] };
  for (const kind of ['roadside', 'vehicle'] as const) {
    const [side, frames] = [await locate(root, SIDES[kind]), await entries(root, SIDES[kind], frameSchema)];
    index.sequential ||= frames.some((frame) => frame.sequence_id !== undefined);
    index[kind] = frames
      .map(
        ({
          pointcloud_path: cloud,
          pointcloud_timestamp: microseconds,
          sequence_id: sequence,
          batch_id: batch,
          ...frame
        }) => ({
          side,
          id: stemOf(cloud),
          cloud: join(side, cloud),
          time: microseconds / 1e6,
          batch: sequence ?? batch ?? '',
          ...(frame.image_path && {
            image: { path: frame.image_path, time: (frame.image_timestamp ?? microseconds) / 1e6 },
          }),
        }),
      )
      .sort((a, b) => a.time - b.time);
  }
  index.pairs = (await entries(root, 'cooperative', pairSchema)).map((pair) => ({
    vehicle: pair.vehicle_frame ?? stemOf(pair.vehicle_pointcloud_path),
    roadside: pair.infrastructure_frame ?? stemOf(pair.infrastructure_pointcloud_path),
    offset: pair.system_error_offset,
  }));
  return index;
}
