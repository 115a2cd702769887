import * as z from 'zod';

const path = z.string().trim().min(1);
const zero = z.number().default(0);
const size = z.number().positive();

/** Metres and radians; R = Rz(yaw) Ry(pitch) Rx(roll). */
const placement = z.object({ x: zero, y: zero, z: zero, roll: zero, pitch: zero, yaw: zero });

/** WGS 84, in degrees and metres. */
const geodetic = z.object({
  latitude: z.number().min(-90).max(90),
  longitude: z.number().min(-180).max(360),
  altitude: zero,
});

const name = z.preprocess((id) => (typeof id === 'number' ? String(id) : id), z.string().trim().min(1));
const word = z.string().trim().toLowerCase();

export const METRES = { m: 1, cm: 0.01, mm: 0.001, ft: 0.3048 };
const lengthUnit = word.pipe(z.enum(['m', 'cm', 'mm', 'ft']));

export const lidarEntrySchema = z.object({
  id: name,
  /** A folder of clouds, or a bag. */
  scans: path,
  /** The sensor in the frame that the poses follow. */
  mounting: placement.optional(),
  times: path.optional(),
  /** Scans a second, where nothing gives their times. */
  rate: size.optional(),
  /** What gives the scans' times, where the first that applies is not the right one. */
  timesFrom: word.pipe(z.enum(['poses', 'names', 'rate'])).optional(),
  /** Seconds added to the times of its scans. An agent's is added to those of its poses too. */
  timeOffset: z.number().optional(),
  /** A folder of SemanticKITTI `.label` files. */
  classes: path.optional(),
  /** In a bag. */
  topic: path.optional(),
  columns: z
    .union([z.int().min(3).max(64), z.array(name).min(3).max(64)], 'expected a number from 3 on, or a list of names')
    .optional(),
  dtype: word.pipe(z.enum(['float32', 'float64'])).optional(),
  pointTime: z.union([name, z.literal(false)], "expected a field's name, or false").optional(),
  /** That the points are in. */
  frame: word.pipe(z.enum(['sensor', 'world'])).optional(),
  scanUnit: lengthUnit.optional(),
});

const matrix = z.preprocess(
  (rows) => (Array.isArray(rows) ? rows.flat() : rows),
  z
    .array(z.number())
    .refine((m) => m.length === 12 || m.slice(12).join() === '0,0,0,1', 'expected 12 numbers, row by row'),
);

export const cameraEntrySchema = z.object({
  id: name,
  /** A folder with one picture for each scan, unless the camera has `times`. */
  images: path,
  intrinsics: z.object({ fx: size, fy: size, cx: z.number(), cy: z.number() }),
  /** From the agent's frame to the camera's: x right, y down, z ahead. */
  fromLidar: matrix,
  /** OpenCV's k1, k2, p1, p2, k3, and optionally k4 to k6; of a fisheye, its k1 to k4. */
  distortion: z.array(z.number()).max(8).optional(),
  fisheye: z.boolean().optional(),
  times: path.optional(),
  /** Seconds added to the times of its images. */
  timeOffset: z.number().optional(),
});

/** An agent is its own one LiDAR, unless it lists several. What it says of scans then holds for all that do not say. */
export const agentEntrySchema = z.object({
  id: name,
  /** Left out, an agent that never moves is roadside. */
  kind: word.pipe(z.enum(['vehicle', 'roadside'])).optional(),
  ...lidarEntrySchema.omit({ id: true }).partial().shape,
  lidars: z.array(lidarEntrySchema).min(1, 'lists no LiDAR').optional(),
  cameras: z.array(cameraEntrySchema).optional(),
  poses: path.optional(),
  /** Of a fixed sensor, in place of `poses`. Latitude, longitude and altitude may stand for x, y and z. */
  pose: placement.extend({ ...geodetic.partial().shape, altitude: z.number().optional() }).optional(),
  /** In a bag. */
  poseTopic: path.optional(),
  poseUnit: lengthUnit.optional(),
  /** Of roll, pitch and yaw in a CSV file of poses. */
  angles: z.enum(['radians', 'degrees']).optional(),
  body: z.object({ length: size, width: size, height: size, x: zero, y: zero, yaw: zero }).optional(),
});

const pair = z.tuple([z.number(), z.number()]);
const regionPart = z.union(
  [z.object({ agent: z.string(), range: size, azimuth: pair.optional() }), z.object({ polygon: z.array(pair).min(3) })],
  'expected an agent with a range, or a polygon of three points or more',
);

export const referenceEntrySchema = z.object({ labels: path, region: z.array(regionPart).optional() });

/** recording.json. */
export const manifestSchema = z.object({
  version: z.literal(1, 'only version 1 is known, written as a number').default(1),
  name: z.string().optional(),
  /** Of the East-North-Up frame; left out, the first geodetic pose. */
  origin: geodetic.optional(),
  agents: z.array(agentEntrySchema).min(1, 'lists no agent'),
  reference: referenceEntrySchema.optional(),
});

export type Manifest = z.output<typeof manifestSchema>;
export type AgentEntry = z.output<typeof agentEntrySchema>;
export type LidarEntry = z.output<typeof lidarEntrySchema>;
export type CameraEntry = z.output<typeof cameraEntrySchema>;
export type Placement = z.output<typeof placement>;
export type Geodetic = z.output<typeof geodetic>;
