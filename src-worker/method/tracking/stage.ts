import { frameSourceOf } from '../detection/frame-source';
import { ownBoxesOf } from '../detection/stage';
import { defineStage } from '../stage';
import type { FrameSpan } from '../units';
import { trackletsOf } from './span';

export const TRACKLETS = defineStage({
  name: 'tracklets',
  compute: async (run, span: FrameSpan) => trackletsOf(frameSourceOf(run), span, await ownBoxesOf(run)),
});
