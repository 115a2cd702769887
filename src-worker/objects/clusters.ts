import type { Box } from '../../src-shared/model/labels';
import { cached } from '../cache/artifact';
import { dynamicGridOf } from '../dynamics/passes';
import { FusedFrame } from '../fusion/fused-frame';
import { classifyCells, classifyReturns, foregroundOf } from '../kernels/object-kernels';
import { membersOf } from '../numeric/grouping';
import { scansOf } from '../observation/scans';
import { artifactPath, type Plan } from '../plan';
import type { ClassifiedFrame } from './classification';
import type { Foreground } from './foreground';
import { heightsOf, placesOf } from './members';
import { fitRectangle } from './rectangle';
import { SEGMENTERS } from './segmenters';

/** A group of dynamic cells in one frame, boxed on its own in the grid's plane. */
export interface Cluster extends Box {
  /** Its number in `Foreground.clusters`. */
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

export function clustersPath(plan: Plan, frame: number): string {
  return artifactPath(plan, 'clusters', frame);
}

/** As it is cached: it names the returns rather than repeats them. */
export function segmentFrame(plan: Plan, frame: number): Promise<ClassifiedFrame & { clusters: Cluster[] }> {
  return cached(clustersPath(plan, frame), async () => {
    const fused = await FusedFrame.of(plan, frame);
    const classes = classifyCells(fused, await dynamicGridOf(plan, frame));
    const classified = classifyReturns(fused, classes, SEGMENTERS[plan.settings.segmentation](classes.cells, fused));
    return {
      ...classified,
      clusters: boxClusters(foregroundOf(fused.time, fused.scans, classified), classified, fused.time),
    };
  });
}

export async function clusteredFrameOf(plan: Plan, frame: number): Promise<ClusteredFrame> {
  const segmented = await segmentFrame(plan, frame);
  return {
    points: foregroundOf(plan.frames[frame].time, await scansOf(plan, frame), segmented),
    clusters: segmented.clusters,
  };
}

function boxClusters(points: Foreground, classified: ClassifiedFrame, time: number): Cluster[] {
  const clusters: Cluster[] = [];
  for (let label = 0; label < classified.vx.length; label++) {
    const members = membersOf(points.clusters, label);
    if (members.length < MIN_RETURNS) continue;
    const { top, bottom, groundZ, count } = heightsOf(points, members);
    if (top < MIN_HEIGHT || bottom > MAX_CLEARANCE) continue;
    const { x, y, length, width, yaw } = fitRectangle(placesOf(points, members, 0, 0));
    const [vx, vy, z] = [classified.vx[label] || 0, classified.vy[label] || 0, groundZ + top / 2];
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
