/** What a bag's messages hold that matters here, whatever their encoding. */
import type { Pose } from '../../src-shared/geometry/pose';
import type { Geodetic } from '../../src-shared/model/manifest';
import { sizeOf, type Field, type PackedPoints, type Scalar } from '../clouds/fields';
import { unitPose } from '../poses/matrix';

/** An `attitude` is an Imu's, against east, north and up. A `fix` is a place on Earth. */
export type Role = 'cloud' | 'tf' | 'odometry' | 'pose' | 'attitude' | 'fix';

export interface Header {
  /** Seconds; 0 where the publisher set none. */
  stamp: number;
  frame: string;
}

export interface CloudHeader extends Header {
  /** The sensor's in that frame, where the message gives one. */
  origin?: Pose;
}

/** Where `child` is in the header's frame. Only tf and Odometry name a child. */
export interface Transform extends Header {
  child?: string;
  pose: Pose;
}

export interface Fix extends Header {
  place: Geodetic;
}

export interface RawImage extends Record<'width' | 'height' | 'step', number> {
  encoding: string;
  bigEndian: boolean;
  data: Uint8Array;
}

/** A CameraInfo. */
export interface Calibration extends Header, Record<'K' | 'D' | 'P', number[]> {
  width: number;
  height: number;
  model: string;
  /** The part of the sensor that the images show; zeros for all of it. */
  roi: Record<'x' | 'y' | 'width' | 'height', number>;
}

/** Of one type of message. Poses and fixes that are none, as before a filter has started, are left out. */
export type Decoder =
  | {
      role: 'cloud';
      /** Enough of a message to hold its header; all of it if left out. */
      headerBytes?: number;
      header(bytes: Buffer): CloudHeader;
      points(bytes: Buffer): PackedPoints;
    }
  | { role: 'image'; headerBytes: number; header(bytes: Buffer): Header; picture(bytes: Buffer): RawImage | Uint8Array }
  | { role: 'calibration'; calibration(bytes: Buffer): Calibration }
  | { role: 'fix'; fixes(bytes: Buffer): Fix[] }
  | { role: Exclude<Role, 'cloud' | 'fix'>; transforms(bytes: Buffer): Transform[] };

export type Vector = Record<'x' | 'y' | 'z', number>;
export type Quaternion = Vector & { w: number };

export const ORIGIN: Vector = { x: 0, y: 0, z: 0 };

/** tf treats /map and map as one. */
export const frameName = (name: string): string => name.replace(/^\//, '');

export function transformsOf(
  header: Header,
  child: string | undefined,
  { x, y, z }: Vector,
  q: Quaternion,
): Transform[] {
  const pose = unitPose([x, y, z], [q.x, q.y, q.z, q.w]);
  return pose ? [{ ...header, child: child && frameName(child), pose }] : [];
}

/** Leaves out those of a type that is not known. */
export function fieldsOf(listed: { name: string; offset: number; type?: Scalar }[], stride: number): Field[] {
  return listed.flatMap(({ name, offset, type }) => {
    if (type && stride > 0 && offset + sizeOf(type) > stride) throw new Error('a field lies outside its point');
    return type ? [{ name, offset, type, stride }] : [];
  });
}
