import * as z from 'zod';
import { LABEL_SETS } from '../../src-shared/api/labels';
import { NUMBERS_PER_BOX } from '../../src-shared/api/packed-track';

export const pathSchema = z.string().regex(/^[^\0]{1,4096}$/, 'is not a path');

export const labelSetSchema = z.enum(LABEL_SETS);

export const boxSchema = z.looseObject({
  time: z.number(),
  x: z.number(),
  y: z.number(),
  z: z.number(),
  length: z.number().nonnegative(),
  width: z.number().nonnegative(),
  height: z.number().nonnegative(),
  yaw: z.number(),
  vx: z.number(),
  vy: z.number(),
});

const pair = z.tuple([z.number(), z.number()]);

export const regionSchema = z.array(
  z.union([
    z.object({ agent: z.string(), range: z.number().nonnegative(), azimuth: pair.optional() }),
    z.object({ polygon: z.array(pair) }),
  ]),
);

/** A box's first numbers, from its time to its velocity, are never absent. */
const REQUIRED_NUMBERS = Object.keys(boxSchema.shape).length;

function areBoxes(numbers: Float64Array): boolean {
  if (numbers.length === 0 || numbers.length % NUMBERS_PER_BOX !== 0) return false;
  for (let at = 0; at < numbers.length; at += NUMBERS_PER_BOX) {
    for (let i = 0; i < REQUIRED_NUMBERS; i++) if (!Number.isFinite(numbers[at + i])) return false;
    if (at > 0 && numbers[at] < numbers[at - NUMBERS_PER_BOX]) return false;
  }
  return true;
}

const signatureSchema = z.object({ name: z.string(), at: z.iso.datetime() });
const attributesSchema = z.record(z.string(), z.union([z.boolean(), z.string()]));

const noteSchema = z.object({
  time: z.number(),
  text: z.string(),
  written: signatureSchema,
  resolved: signatureSchema.optional(),
});

export const packedTrackSchema = z.looseObject({
  id: z.string().min(1),
  class: z.string(),
  motion: z.enum(['dynamic', 'static']),
  boxes: z
    .custom<Float64Array>((value) => value instanceof Float64Array, { error: 'must be a Float64Array', abort: true })
    .refine(areBoxes, 'must be one or more boxes of finite numbers, in order of time'),
  extras: z
    .record(z.string(), z.looseObject({ unsure: z.boolean().optional(), attributes: attributesSchema.optional() }))
    .optional(),
  confidence: z.number().optional(),
  reasons: z.array(z.string()).optional(),
  doubts: z.object({ class: z.string().optional(), heading: z.string().optional() }).optional(),
  motionOpen: z.boolean().optional(),
  agent: z.string().optional(),
  accepted: z.boolean().optional(),
  edited: z.boolean().optional(),
  editedBy: signatureSchema.optional(),
  acceptedBy: signatureSchema.optional(),
  approval: signatureSchema.extend({ state: z.enum(['approved', 'returned']) }).optional(),
  attributes: attributesSchema.optional(),
  notes: z.array(noteSchema).optional(),
  dismissedFlags: z.array(z.string()).optional(),
  decision: z.enum(['dismissed', 'adopted']).optional(),
});
