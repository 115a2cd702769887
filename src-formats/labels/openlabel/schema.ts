import * as z from 'zod';
import { numbers, numeric } from '../../text';
import { provenanceSchema } from '../provenance';

/** The standard has lists where TUMTraf writes one item. */
function listOf<T extends z.ZodType>(item: T): z.ZodType<z.output<T>[]> {
  return z.preprocess((value) => (value === undefined || value === null ? [] : [value].flat()), z.array(item));
}

const attribute = z.object({ name: z.string().optional(), val: z.unknown().optional() });
const attributes = z
  .object({ num: listOf(attribute), boolean: listOf(attribute), text: listOf(attribute), vec: listOf(attribute) })
  .partial();

const cuboid = z.object({
  val: z.array(numeric).min(9).max(10).nullable(),
  coordinate_system: z.string().optional(),
  attributes: attributes.optional(),
});

const object = z.object({
  type: z.string().optional(),
  coordinate_system: z.string().optional(),
  object_data: attributes.extend({ type: z.string().optional(), cuboid: listOf(cuboid).optional() }).optional(),
});

const transform = z.object({
  matrix4x4: numbers.optional(),
  quaternion: numbers.optional(),
  euler_angles: numbers.optional(),
  sequence: z.string().optional(),
  translation: numbers.optional(),
});

const frame = z.object({
  objects: z.record(z.string(), object).default({}),
  frame_properties: z
    .object({
      timestamp: z.union([z.number(), z.string()]).nullish(),
      transforms: z
        .record(z.string(), z.object({ src: z.string(), dst: z.string(), transform_src_to_dst: transform }))
        .optional(),
    })
    .default({}),
});

/** The part of ASAM OpenLABEL 1.0 that places cuboids. */
export const openLabelSchema = z.object({
  openlabel: z.object({
    metadata: z.object({ gridtruth: provenanceSchema.optional() }).default({}),
    coordinate_systems: z
      .record(
        z.string(),
        z.object({ type: z.string(), parent: z.string().default(''), pose_wrt_parent: transform.optional() }),
      )
      .default({}),
    streams: z.record(z.string(), z.object({ type: z.string().optional() })).default({}),
    objects: z.record(z.string(), object).default({}),
    frames: z.record(z.string(), frame).default({}),
  }),
});

export type OpenLabel = z.infer<typeof openLabelSchema>['openlabel'];
export type OpenLabelFrame = z.infer<typeof frame>;
export type Attributes = z.infer<typeof attributes>;
export type Transform = z.infer<typeof transform>;
