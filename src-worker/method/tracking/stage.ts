import { frameSourceOf } from '../detection/frame-source';
import { ownBoxesOf } from '../detection/stage';
import { defineStage } from '../stage';
import { trackObjects } from './tracker';

export const MOVING_TRACKS = defineStage({
  name: 'moving-tracks',
  compute: async (run) => trackObjects(frameSourceOf(run), await ownBoxesOf(run)),
});
