import type { DynamicGrid } from '../../../src-shared/grid/layers';
import type { Box } from '../../../src-shared/model/labels';
import { membersOf } from '../../numeric/grouping';
import type { FusedFrame } from '../fusion/fused-frame';
import { classifyCells, classifyReturns, type ClassifiedFrame } from './classification';
import { foregroundOf, type Foreground } from './foreground';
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

/** A frame's clusters, with its returns named rather than repeated. */
export interface SegmentedFrame extends ClassifiedFrame {
  clusters: Cluster[];
}

/** Classifies the frame's cells by the map and the estimator's `grid`, groups the dynamic ones, and boxes each group. */
export function segmentFrame(fused: FusedFrame, grid: DynamicGrid): SegmentedFrame {
  const classes = classifyCells(fused, grid);
  const classified = classifyReturns(fused, classes, SEGMENTERS[fused.settings.segmentation](classes.cells, fused));
  return {
    ...classified,
    clusters: boxClusters(foregroundOf(fused.time, fused.scans, classified), classified, fused.time),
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
