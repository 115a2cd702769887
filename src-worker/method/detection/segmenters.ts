import type { MethodSettings } from '../../../src-shared/model/settings';
import type { Labelling } from '../../numeric/labelling';
import type { FusedFrame } from '../fusion/fused-frame';
import type { DynamicCells } from './classification';
import { clusterByComponents } from './components';
import { clusterByDensity } from './density-segmenter';

/** Groups dynamic cells into objects. */
export type Segmenter = (cells: DynamicCells, frame: FusedFrame) => Labelling;

export const SEGMENTERS: Record<MethodSettings['segmentation'], Segmenter> = {
  dbscan: clusterByDensity,
  components: clusterByComponents,
};
