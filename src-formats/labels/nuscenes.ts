import * as z from 'zod';
import { headingOf } from '../../src-shared/geometry/pose';
import type { ImportedLabels } from '../../src-shared/model/recording';
import { poseFromQuaternion } from '../poses/matrix';
import { conform, identifier, numeric } from '../text';
import { classOf } from './classes';
import { toWorld } from './placement';
import { provenanceSchema } from './provenance';
import { Reading, type LabelContext } from './reading';

const triple = z.tuple([numeric, numeric, numeric]);
const resultSchema = z.object({
  translation: triple,
  /** Width, length, height. */
  size: triple,
  /** w, x, y, z. */
  rotation: z.tuple([numeric, numeric, numeric, numeric]),
  velocity: z.array(numeric.nullable()).default([]),
  tracking_id: identifier.optional(),
  tracking_name: z.string().optional(),
  tracking_score: numeric.optional(),
  detection_name: z.string().optional(),
  detection_score: numeric.optional(),
});
const fileSchema = z.object({
  results: z.record(z.string(), z.array(z.unknown())),
  gridtruth: provenanceSchema.optional(),
});

/** Outside nuScenes no sample has a token, so its time in microseconds stands in. */
export const tokenOf = (time: number): string => String(Math.round(time * 1e6));

/** Tracking or detection results, in the world. A file covers many scenes, so most of its samples may be skipped. */
export function readNuscenes(json: unknown, path: string, context: LabelContext = {}): ImportedLabels {
  const { results, gridtruth: provenance } = conform(json, fileSchema, path);
  const reading = new Reading(path, context, provenance);
  const scans = context.recording?.agents.flatMap((agent) => agent.scans) ?? [];
  const times = new Map([
    ...(provenance?.times ?? []).map((time) => [tokenOf(time), time] as const),
    ...scans.map(({ time, source }) => [String(source.detail?.sample ?? tokenOf(time)), time] as const),
  ]);
  for (const [index, [token, entries]] of Object.entries(results).entries()) {
    const time =
      times.get(token) ??
      reading.timeOf(context.recording ? token : index) ??
      (/^\d{1,17}$/.test(token) ? Number(token) / 1e6 : undefined);
    reading.labelled(time);
    for (const entry of entries) {
      if (time === undefined) {
        reading.skip('in a sample that the recording does not have');
        continue;
      }
      const place = `${path}, sample ${token}`;
      const result = conform(entry, resultSchema, place);
      const [[width, length, height], [w, ...axis], [vx, vy]] = [result.size, result.rotation, result.velocity];
      const pose = poseFromQuaternion(result.translation, [...axis, w], place);
      const box = {
        ...{ time, x: pose.x, y: pose.y, z: pose.z, length, width, height, yaw: headingOf(pose) },
        vx: vx ?? undefined,
        vy: vy ?? undefined,
        track: result.tracking_id,
        class: classOf(result.tracking_name ?? result.detection_name ?? ''),
        score: result.tracking_score ?? result.detection_score,
      };
      reading.add(toWorld(box, reading.frame));
    }
  }
  return reading.finish('nuscenes');
}
