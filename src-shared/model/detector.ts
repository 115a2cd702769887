import * as z from 'zod';

/** The `detector` setting of a run without one. */
export const NO_DETECTOR = 'none';
export const DETECTOR_EXTENSION = 'onnx';

/** Says what a model's layers and outputs mean. */
export const DETECTOR_FORMAT = 1;

const counts = z.object({ tp: z.int(), fp: z.int(), fn: z.int() });

/** What decides how a LiDAR's scans look from above. */
const sensorSchema = z.object({
  /** 0 if the returns do not fall into separate beams. */
  beams: z.int(),
  rate: z.number(),
  /** Metres above the ground. */
  height: z.number(),
  /** The returns that a scan has on a car, at a few ranges. */
  returns: z.array(z.number()),
});

/** What each part of the net's opinion adds to a tracklet's log odds, and the weight of the scorer's own log odds. */
const weightsSchema = z.object({ offset: z.number(), strength: z.number(), askew: z.number(), scorer: z.number() });

/** A net tells vehicles from hedges much better than people from posts. */
const bySizeSchema = z.object({ large: weightsSchema, small: weightsSchema });

/** How far the method believes the net. It is earned on labels that the net was not trained on. */
const trustSchema = z.object({
  /** For the method's tracklets, and for those that only the net found. */
  judging: bySizeSchema,
  proposing: bySizeSchema,
  /** Whether a tracklet that only the net found may become a label. */
  labels: z.boolean(),
  /** The weight of its log odds on which end of a standing vehicle is the front. */
  facing: z.number(),
  /** The distance that one object's embeddings seldom exceed. None exceeds 2. */
  unlike: z.number(),
  /** What its deviations must be multiplied by to cover its errors. */
  spread: z.number().positive(),
});

/** How the method fared on the labels that were held out. */
const checkSchema = z.object({
  by: z.enum(['recording', 'block']),
  objects: z.int(),
  /** Boxes, in scope `all`. */
  without: counts,
  with: counts,
});

/** What a model file says of itself. */
export const cardSchema = z.object({
  format: z.literal(DETECTOR_FORMAT),
  /** Gridtruth's. */
  version: z.string(),
  steps: z.int(),
  /** In the order of the net's outputs, each with the tracks that it learned from and their usual length in metres. */
  classes: z.array(z.object({ name: z.string(), tracks: z.int(), length: z.number() })).min(1),
  sensors: z.array(sensorSchema).min(1),
  /** Metres from a sensor within which it saw its examples. It judges nothing further out. */
  reach: z.number(),
  /** Whether a frame's features are mixed with those of the frame before. */
  aggregates: z.boolean(),
  /** Absent if there were too few judged labels to hold any out. */
  check: checkSchema.optional(),
  trust: trustSchema,
});

export type SensorSummary = z.infer<typeof sensorSchema>;
export type OpinionWeights = z.infer<typeof weightsSchema>;
export type Trust = z.infer<typeof trustSchema>;
export type Check = z.infer<typeof checkSchema>;
export type DetectorCard = z.infer<typeof cardSchema>;

export const forAnySize = (weights: OpinionWeights): Trust['judging'] => ({ large: weights, small: weights });

/** With this, a model changes no label. It only adds candidates, in the order of its own score. */
export const NO_TRUST: Trust = {
  judging: forAnySize({ offset: 0, strength: 0, askew: 0, scorer: 1 }),
  proposing: forAnySize({ offset: -3, strength: 1.5, askew: 0, scorer: 1 }),
  labels: false,
  facing: 0,
  unlike: 2,
  spread: 1,
};
