import type { Vector3 } from '../../../src-shared/geometry/pose';

export interface PointBatch {
  /** Interleaved. */
  xyz: Float64Array;
  /** From 0 to 1. */
  intensity: Float32Array;
  /** 1 for the ground, else 0. */
  ground: Uint8Array;
}

/** Makes one file's bytes from points that come a batch at a time. */
export interface CloudEncoding {
  /** Always as long: it is written first to keep its place, and again once the points are known. */
  header(): Buffer;
  encode(batch: PointBatch): Buffer;
  /** What follows the last batch. */
  end?(): Buffer;
}

export interface CloudPlace {
  /** Within a few hundred kilometres of every point. */
  origin: Vector3;
  /** Whether float32 would cost a coordinate more than a millimetre. */
  far: boolean;
}
