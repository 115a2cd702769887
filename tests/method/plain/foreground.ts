import { HEIGHT_STEP } from '../../../src-shared/model/scene';
import type { ClassifiedFrame } from '../../../src-worker/method/detection/classification';
import { BUCKET } from '../../../src-worker/method/detection/evidence';
import type { Foreground } from '../../../src-worker/method/detection/foreground';
import { TIME_STEP } from '../../../src-worker/method/observation/returns';
import type { PlacedScan } from '../../../src-worker/method/observation/scans';
import { sortIntoBuckets } from '../../../src-worker/numeric/bucket-index';
import { sortByGroup } from '../../../src-worker/numeric/grouping';

/** Looks the classified returns up in their scans. `time` is the frame's. */
export function foregroundOf(time: number, scans: PlacedScan[], classified: ClassifiedFrame): Foreground {
  const size = classified.scans.reduce((total, { index }) => total + index.length, 0);
  const [x, y, clusterOf] = [new Float32Array(size), new Float32Array(size), new Int16Array(size)];
  for (let k = 0, at = 0; k < scans.length; k++) {
    const { index, cluster } = classified.scans[k];
    clusterOf.set(cluster, at);
    for (let n = 0; n < index.length; n++, at++) {
      x[at] = scans[k].xOf(index[n]);
      y[at] = scans[k].yOf(index[n]);
    }
  }
  const { order, column, row, start } = sortIntoBuckets(x, y, BUCKET);
  const placeOf = new Int32Array(size);
  for (let place = 0; place < size; place++) placeOf[order[place]] = place;
  const clusters = sortByGroup(clusterOf, size, classified.vx.length);
  const points: Foreground = {
    x: new Float32Array(size),
    y: new Float32Array(size),
    groundZ: new Float32Array(size),
    height: new Uint8Array(size),
    time: new Int8Array(size),
    weight: new Uint8Array(size),
    scan: new Uint8Array(size),
    evidence: new Uint8Array(size),
    buckets: { column, row, start },
    clusters: { start: clusters.start, order: clusters.order.map((i) => placeOf[i]) },
    lateness: 0,
  };
  for (let k = 0, at = 0; k < scans.length; k++) {
    const { returns } = scans[k].polar;
    const { index, evidence } = classified.scans[k];
    const delay = Math.round((scans[k].time - time) / TIME_STEP);
    for (let n = 0; n < index.length; n++, at++) {
      const i = index[n];
      const place = placeOf[at];
      points.x[place] = x[at];
      points.y[place] = y[at];
      points.groundZ[place] = scans[k].zOf(i) - returns.height[i] * HEIGHT_STEP;
      points.height[place] = returns.height[i];
      points.time[place] = Math.max(-127, Math.min(127, returns.time[i] + delay));
      points.weight[place] = returns.weight[i];
      points.scan[place] = k;
      points.evidence[place] = evidence[n];
      points.lateness = Math.max(points.lateness, Math.abs(points.time[place]));
    }
  }
  return points;
}
