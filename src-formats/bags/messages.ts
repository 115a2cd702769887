/**
 * The five standard message types that matter here, decoded from their fixed definitions. The general libraries
 * compile code from the definitions in a bag, and older ROS 2 bags carry none.
 */
import type { Pose } from '../../src-shared/geometry/pose';
import { sizeOf, type Field, type PackedPoints, type Scalar } from '../clouds/fields';
import { Cursor, type Encoding } from './cursor';

export type Role = 'cloud' | 'tf' | 'odometry' | 'pose';

const ROLES = new Map<string, Role>([
  ['sensor_msgs/PointCloud2', 'cloud'],
  ['tf2_msgs/TFMessage', 'tf'],
  ['tf/tfMessage', 'tf'],
  ['nav_msgs/Odometry', 'odometry'],
  ['geometry_msgs/PoseStamped', 'pose'],
  ['geometry_msgs/PoseWithCovarianceStamped', 'pose'],
]);

export function roleOf(type: string): Role | undefined {
  return ROLES.get(type.replace('/msg/', '/'));
}

export interface Header {
  /** Seconds; 0 where the publisher set none. */
  stamp: number;
  frame: string;
}

/** Where `child` is in the header's frame. A PoseStamped names no child. */
export interface Transform extends Header {
  child?: string;
  pose: Pose;
}

/** tf treats /map and map as one. */
const frameName = (cursor: Cursor): string => cursor.string().replace(/^\//, '');

function header(cursor: Cursor): Header {
  if (cursor.encoding === 'ros1') cursor.uint32();
  return { stamp: cursor.uint32() + cursor.uint32() / 1e9, frame: frameName(cursor) };
}

/** Enough of a message to hold its header. */
export const HEADER_BYTES = 512;

export function decodeHeader(bytes: Buffer, encoding: Encoding): Header {
  return header(new Cursor(bytes, encoding));
}

/** Those that are not a pose, as with a quaternion of zeros before a filter has started, are left out. */
export function decodeTransforms(bytes: Buffer, encoding: Encoding, role: Role): Transform[] {
  const cursor = new Cursor(bytes, encoding);
  const transform = (): Transform[] => {
    const { stamp, frame } = header(cursor);
    const child = role === 'pose' ? undefined : frameName(cursor);
    const [x, y, z, ...quaternion] = cursor.float64s(7);
    const length = Math.hypot(...quaternion);
    const [qx, qy, qz, qw] = quaternion.map((value) => value / length);
    return Number.isFinite(x + y + z + qx + qy + qz + qw)
      ? [{ stamp, frame, child, pose: { x, y, z, qx, qy, qz, qw } }]
      : [];
  };
  return role === 'tf' ? cursor.list(transform).flat() : transform();
}

/** By the `datatype` of a PointField. */
const DATATYPES: (Scalar | undefined)[] = [undefined, 'I1', 'U1', 'I2', 'U2', 'I4', 'U4', 'F4', 'F8', 'I8', 'U8'];

export function decodePoints(bytes: Buffer, encoding: Encoding): PackedPoints {
  const cursor = new Cursor(bytes, encoding);
  header(cursor);
  const [height, width] = [cursor.uint32(), cursor.uint32()];
  const listed = cursor.list(() => ({
    name: cursor.string(),
    offset: cursor.uint32(),
    type: DATATYPES[cursor.uint8()],
    count: cursor.uint32(),
  }));
  const bigEndian = cursor.uint8() !== 0;
  const [stride, rowStep] = [cursor.uint32(), cursor.uint32()];
  let data = cursor.bytes();
  const fields = listed.flatMap(({ name, offset, type }): Field[] => (type ? [{ name, offset, type, stride }] : []));
  const count = width * height;
  if (count > 0 && fields.some((field) => field.offset + sizeOf(field.type) > stride))
    throw new Error('a field lies outside its point');
  if (count > 0 && height > 1 && rowStep > width * stride && rowStep * height <= data.length) {
    const padded = data;
    data = Buffer.alloc(count * stride);
    for (let row = 0; row < height; row++)
      padded.copy(data, row * width * stride, row * rowStep, row * rowStep + width * stride);
  }
  return { bytes: data, count, fields, bigEndian };
}
