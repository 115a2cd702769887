import type { Box } from '../../src-shared/model/labels';
import { HEIGHT_STEP } from '../../src-shared/model/scene';
import { cached } from '../cache/artifact';
import { dynamicGridOf } from '../dynamics/passes';
import { FusedFrame } from '../fusion/fused-frame';
import { sortByGroup } from '../numeric/grouping';
import { BAND_TOP } from '../observation/layers';
import { scansOf } from '../observation/scans';
import { artifactPath, type Plan } from '../plan';
import { classifyFrame, type ClassifiedFrame } from './classification';
import { foregroundOf, type Foreground } from './foreground';
import { fitRectangle } from './rectangle';

/** A group of dynamic cells in one frame, boxed on its own in the grid's plane. */
export interface Cluster extends Box {
  /** Its number in `Foreground.cluster`. */
  label: number;
  /** Thinned returns in it. */
  size: number;
}

export interface ClusteredFrame {
  points: Foreground;
  clusters: Cluster[];
}

/** Fewer thinned returns make no cluster, nor does anything lower, in metres, or without a return near the ground. */
const MIN_RETURNS = 3;
const MIN_HEIGHT = 0.5;
const MAX_CLEARANCE = 1.6;
/** A gap of this many metres parts an object from the branches above it. */
const HEADROOM = 0.9;

/** As it is cached: it names the returns rather than repeats them. */
export function segmentFrame(plan: Plan, frame: number): Promise<ClassifiedFrame & { clusters: Cluster[] }> {
  return cached(artifactPath(plan, 'clusters', frame), async () => {
    const fused = await FusedFrame.of(plan, frame);
    const classified = classifyFrame(fused, await dynamicGridOf(plan, frame));
    return { ...classified, clusters: boxClusters(foregroundOf(fused.time, fused.scans, classified), fused.time) };
  });
}

export async function clusteredFrameOf(plan: Plan, frame: number): Promise<ClusteredFrame> {
  const segmented = await segmentFrame(plan, frame);
  return {
    points: foregroundOf(plan.frames[frame].time, await scansOf(plan, frame), segmented),
    clusters: segmented.clusters,
  };
}

function boxClusters(points: Foreground, time: number): Cluster[] {
  const { start, order } = sortByGroup(points.cluster, points.x.length, points.vx.length);
  const clusters: Cluster[] = [];
  for (let label = 0; label < points.vx.length; label++) {
    if (start[label + 1] - start[label] < MIN_RETURNS) continue;
    const members = Array.from(order.subarray(start[label], start[label + 1]));
    const { top, bottom, groundZ, count } = heightsOf(points, members);
    if (top < MIN_HEIGHT || bottom > MAX_CLEARANCE) continue;
    const { x, y, length, width, yaw } = fitRectangle({
      x: members.map((i) => points.x[i]),
      y: members.map((i) => points.y[i]),
    });
    const [vx, vy, z] = [points.vx[label] || 0, points.vy[label] || 0, groundZ + top / 2];
    clusters.push({
      time,
      x,
      y,
      z,
      length,
      width,
      height: top,
      yaw,
      vx,
      vy,
      points: count,
      label,
      size: members.length,
    });
  }
  return clusters;
}

const heightsMet = new Uint8Array(512);

/** Of some returns: their span above the ground and the ground's mean z, in metres, and the points they stand for. */
export function heightsOf(
  points: Foreground,
  members: number[],
): { top: number; bottom: number; groundZ: number; count: number } {
  let [groundZ, count] = [0, 0];
  heightsMet.fill(0);
  for (const i of members) {
    heightsMet[points.height[i]] = 1;
    groundZ += points.groundZ[i];
    count += points.weight[i];
  }
  const bottom = heightsMet.indexOf(1);
  let top = bottom;
  for (let step = bottom; step * HEIGHT_STEP <= BAND_TOP || (step - top) * HEIGHT_STEP < HEADROOM; step++)
    if (heightsMet[step] === 1) top = step;
  return { top: top * HEIGHT_STEP, bottom: bottom * HEIGHT_STEP, groundZ: groundZ / members.length, count };
}
