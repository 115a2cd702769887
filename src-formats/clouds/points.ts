import { InputError } from '../../src-shared/errors';
import { rotationMatrix } from '../../src-shared/geometry/pose';
import type { Cloud, CloudOptions } from '../../src-shared/model/recording';
import { offsetsOf } from './point-times';

/** Gives a buffer of at least so many bytes, so that who reads cloud after cloud can use the same memory again. */
export type Allocator = (bytes: number) => ArrayBuffer;

export interface CloudContext extends CloudOptions {
  path: string;
  /** The scan's time in seconds, against which absolute times of points are taken. */
  time?: number;
  /** Of every point in the file, finite or not. */
  classes?: Uint16Array;
  allocate?: Allocator;
}

/** What a file says beside its points, or was taken to mean. */
export interface CloudFacts {
  /** Of a file that does not name them, such as "4 float32". */
  columns?: string;
  timeField?: string;
}

/** Every point of a file, finite or not, as it stands there. */
export interface RawPoints extends CloudFacts {
  xyz: Float32Array | Float64Array;
  times?: Float64Array;
  intensity?: Float32Array;
}

interface ArrayType<T> {
  BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBuffer, offset: number, length: number): T;
}

export function zeros<T>(Type: ArrayType<T>, length: number, { allocate }: CloudContext): T {
  const bytes = Type.BYTES_PER_ELEMENT * length;
  return new Type(
    allocate ? new Uint8Array(allocate(bytes), 0, bytes).fill(0).buffer : new ArrayBuffer(bytes),
    0,
    length,
  );
}

/** Points that are yet to be moved may be in UTM, which float32 rounds to half a metre. */
export function coordinatesFor(count: number, context: CloudContext): RawPoints['xyz'] {
  return zeros<RawPoints['xyz']>(context.transform ? Float64Array : Float32Array, 3 * count, context);
}

/** Moves the finite points to the front, with their other values, and returns their number. */
function keepFinite(xyz: Float32Array, others: (Float64Array | Float32Array | Uint16Array)[]): number {
  let count = 0;
  for (let i = 0; 3 * i < xyz.length; i++) {
    const x = xyz[3 * i];
    const y = xyz[3 * i + 1];
    const z = xyz[3 * i + 2];
    if (!Number.isFinite(x + y + z)) continue;
    if (count < i) {
      xyz[3 * count] = x;
      xyz[3 * count + 1] = y;
      xyz[3 * count + 2] = z;
      for (const values of others) values[count] = values[i];
    }
    count++;
  }
  return count;
}

function placed(raw: RawPoints['xyz'], context: CloudContext): Float32Array {
  const { scale = 1, transform } = context;
  if (scale !== 1) for (let i = 0; i < raw.length; i++) raw[i] *= scale;
  if (!transform) return raw instanceof Float32Array ? raw : new Float32Array(raw);
  const [r, xyz] = [rotationMatrix(transform), zeros(Float32Array, raw.length, context)];
  for (let i = 0; i < raw.length; i += 3) {
    const [x, y, z] = [raw[i], raw[i + 1], raw[i + 2]];
    // Zeros stand for a ray with no return, in any frame.
    if (x === 0 && y === 0 && z === 0) continue;
    xyz[i] = transform.x + r[0] * x + r[1] * y + r[2] * z;
    xyz[i + 1] = transform.y + r[3] * x + r[4] * y + r[5] * z;
    xyz[i + 2] = transform.z + r[6] * x + r[7] * y + r[8] * z;
  }
  return xyz;
}

/** The finite points, in metres in the sensor's frame. It uses up the arrays that it is given. */
export function toCloud(raw: RawPoints, context: CloudContext): Cloud {
  const [{ times, intensity }, { classes, path }] = [raw, context];
  const total = raw.xyz.length / 3;
  if (classes && classes.length !== total)
    throw new InputError(`${path}: has ${total} points, but its .label file has ${classes.length} classes`);
  const xyz = placed(raw.xyz, context);
  const count = keepFinite(
    xyz,
    [times, intensity, classes].filter((values) => values !== undefined),
  );
  const cloud: Cloud = { count, xyz: xyz.subarray(0, 3 * count) };
  const timeOffsets = times && offsetsOf(times.subarray(0, count), context.time);
  if (timeOffsets) cloud.timeOffsets = timeOffsets;
  if (intensity) {
    for (let i = 0; i < count; i++) if (!Number.isFinite(intensity[i])) intensity[i] = 0;
    cloud.intensity = intensity.subarray(0, count);
  }
  if (classes) cloud.classes = classes.subarray(0, count);
  return cloud;
}
