import { HEIGHT_STEP } from '../../src-shared/model/scene';
import { sortIntoBuckets } from '../numeric/bucket-index';
import type { BucketList } from '../numeric/buckets';
import { sortByGroup, type Groups } from '../numeric/grouping';
import { TIME_STEP } from '../observation/returns';
import type { PlacedScan } from '../observation/scans';
import type { ClassifiedFrame } from './classification';
import { BUCKET } from './cluster-constants';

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

/** Looks the classified returns up in their scans. Kernel: foregroundOf. */
export function foregroundOf(time: number, scans: PlacedScan[], classified: ClassifiedFrame): Foreground {
  const given = scans.flatMap((scan, k) => {
    const { returns } = scan.polar;
    const { index, evidence, cluster } = classified.scans[k];
    const delay = Math.round((scan.time - time) / TIME_STEP);
    return Array.from(index, (i, n) => ({
      x: Math.fround(scan.xOf(i)),
      y: Math.fround(scan.yOf(i)),
      groundZ: scan.zOf(i) - returns.height[i] * HEIGHT_STEP,
      height: returns.height[i],
      time: Math.max(-127, Math.min(127, returns.time[i] + delay)),
      weight: returns.weight[i],
      scan: k,
      evidence: evidence[n],
      cluster: cluster[n],
    }));
  });
  const { order, ...buckets } = sortIntoBuckets(
    given.map(({ x }) => x),
    given.map(({ y }) => y),
    BUCKET,
  );
  const placeOf = new Int32Array(order.length);
  order.forEach((i, place) => (placeOf[i] = place));
  const clusters = sortByGroup(new Int16Array(given.map(({ cluster }) => cluster)), given.length, classified.vx.length);
  const sorted = (key: keyof (typeof given)[number]): number[] => Array.from(order, (i) => given[i][key]);
  return {
    x: new Float32Array(sorted('x')),
    y: new Float32Array(sorted('y')),
    groundZ: new Float32Array(sorted('groundZ')),
    height: new Uint8Array(sorted('height')),
    time: new Int8Array(sorted('time')),
    weight: new Uint8Array(sorted('weight')),
    scan: new Uint8Array(sorted('scan')),
    evidence: new Uint8Array(sorted('evidence')),
    buckets,
    clusters: { start: clusters.start, order: clusters.order.map((i) => placeOf[i]) },
    lateness: given.reduce((most, { time }) => Math.max(most, Math.abs(time)), 0),
  };
}
