import { HEIGHT_STEP } from '../../../src-shared/model/scene';
import type { BucketList } from '../../numeric/buckets';
import type { Groups } from '../../numeric/grouping';
import { wasm } from '../../numeric/wasm';
import { TIME_STEP } from '../observation/returns';
import type { PlacedScan } from '../observation/scans';
import type { ClassifiedFrame } from './classification';

/** The returns of a frame that may belong to a road user, in the grid's plane, bucket by bucket. */
export interface Foreground {
  x: Float32Array;
  y: Float32Array;
  /** In the world. */
  groundZ: Float32Array;
  /** Above the ground, in HEIGHT_STEPs. */
  height: Uint8Array;
  /** From the frame's time, in TIME_STEPs. */
  time: Int8Array;
  /** How many points each stands for. */
  weight: Uint8Array;
  /** Which of the frame's scans it came from. */
  scan: Uint8Array;
  evidence: Uint8Array;
  buckets: BucketList;
  /** Each cluster's returns, in the order of the scans. */
  clusters: Groups;
  /** The furthest that `time` is from 0. */
  lateness: number;
}

/** Looks the classified returns up in their scans. `time` is the frame's. */
export function foregroundOf(time: number, scans: PlacedScan[], classified: ClassifiedFrame): Foreground {
  const { kernels } = wasm;
  const size = classified.scans.reduce((total, { index }) => total + index.length, 0);
  const clusterCount = classified.vx.length;
  wasm.begin();
  kernels.startForeground(size, clusterCount, HEIGHT_STEP);
  const mark = wasm.mark();
  scans.forEach((scan, k) => {
    const {
      polar: { returns },
      sensor,
      z,
      cos,
      sin,
    } = scan;
    const { index, evidence, cluster } = classified.scans[k];
    wasm.begin(mark);
    const all = [
      wasm.put(returns.xyz),
      wasm.put(returns.height),
      wasm.put(returns.time),
      wasm.put(returns.weight),
    ] as const;
    const chosen = [wasm.put(index), wasm.put(evidence), wasm.put(cluster), index.length] as const;
    const delay = Math.round((scan.time - time) / TIME_STEP);
    kernels.addForeground(...all, ...chosen, k, delay, sensor.x, sensor.y, z, cos, sin);
  });
  const buckets = kernels.finishForeground(clusterCount);
  // Three arrays of floats and five of bytes, end to end.
  const { buffer } = wasm.result(0, Uint8Array, 17 * size);
  const [x, y, groundZ] = [0, 4, 8].map((at) => new Float32Array(buffer, at * size, size));
  const [height, weight, scan, evidence] = [12, 14, 15, 16].map((at) => new Uint8Array(buffer, at * size, size));
  const integers = (result: number, length: number): Int32Array => wasm.result(result, Int32Array, length);
  const start = integers(4, clusterCount + 1);
  return {
    x,
    y,
    groundZ,
    height,
    time: new Int8Array(buffer, 13 * size, size),
    weight,
    scan,
    evidence,
    buckets: { column: integers(1, buckets), row: integers(2, buckets), start: integers(3, buckets + 1) },
    clusters: { start, order: integers(5, start[clusterCount]) },
    lateness: integers(6, 1)[0],
  };
}
