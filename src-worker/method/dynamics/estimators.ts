import type { MethodSettings } from '../../../src-shared/model/settings';
import { DsPhdFilter } from './ds-phd';
import { EvidentialFilter } from './evidential-filter';
import type { FilterFactory } from './grid-filter';
import { TrackletFilter } from './tracklets/tracklet-filter';

export type Pass = 'forward' | 'backward';

export interface Estimator {
  filter: FilterFactory;
  passes: Pass[];
}

const evidential: FilterFactory = (settings, random) => new EvidentialFilter(settings, random);

export const ESTIMATORS: Record<MethodSettings['estimator'], Estimator> = {
  none: { filter: evidential, passes: [] },
  filter: { filter: evidential, passes: ['forward'] },
  'two-filter': { filter: evidential, passes: ['forward', 'backward'] },
  reweight: { filter: evidential, passes: ['forward', 'backward'] },
  'ds-phd': { filter: (settings, random) => new DsPhdFilter(settings, random), passes: ['forward', 'backward'] },
  tracklets: { filter: (settings, random) => new TrackletFilter(settings, random), passes: ['forward', 'backward'] },
};
