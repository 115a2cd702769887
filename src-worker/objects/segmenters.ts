import type { Settings } from '../../src-shared/model/settings';
import type { FusedFrame } from '../fusion/fused-frame';
import { clusterByDensity } from '../kernels/object-kernels';
import { clusterByComponents } from './components';
import type { Labelling } from './dbscan';

/** A frame's dynamic cells: their centres in the grid's plane, and their velocities, NaN where there is none. */
export interface DynamicCells {
  x: Float32Array;
  y: Float32Array;
  vx: Float32Array;
  vy: Float32Array;
}

/** Groups dynamic cells into objects. */
export type Segmenter = (cells: DynamicCells, frame: FusedFrame) => Labelling;

export const SEGMENTERS: Record<Settings['segmentation'], Segmenter> = {
  dbscan: clusterByDensity,
  components: clusterByComponents,
};
