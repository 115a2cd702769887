import type { DynamicGrid } from '../../../src-shared/grid/layers';
import { firstAtOrAfter } from '../../../src-shared/timeline';
import type { FusedFrame } from '../fusion/fused-frame';
import { indicesOf, type FrameSpan } from '../units';
import type { Pass } from './estimators';
import type { GridFilter } from './grid-filter';

export const SWEEP_PARAMETERS = {
  /** Seconds that are filtered in one go, so that memory does not grow with the recording and threads share the work. */
  span: 16,
  /** Seconds that a filter runs before its span, to settle. */
  warmUp: 1.5,
};

/** Frames in order of time, which are fused when asked for. */
export interface FusedFrames {
  frames: { time: number }[];
  fusedAt(frame: number): Promise<FusedFrame>;
}

/** Runs a filter over a span. Grids are filtered going forward and predicted going backward, so each scan counts once. */
export async function* sweep(
  { frames, fusedAt }: FusedFrames,
  span: FrameSpan,
  filter: GridFilter,
  pass: Pass,
): AsyncGenerator<{ frame: number; grid: DynamicGrid }> {
  const { warmUp } = SWEEP_PARAMETERS;
  const order =
    pass === 'backward'
      ? indicesOf({ first: span.first, last: firstAtOrAfter(frames, frames[span.last].time + warmUp) - 1 }).reverse()
      : indicesOf({ first: firstAtOrAfter(frames, frames[span.first].time - warmUp), last: span.last });
  let { time } = frames[order[0]];
  for (const frame of order) {
    const grid = filter.step(
      await fusedAt(frame),
      frames[frame].time - time,
      pass === 'backward' ? 'predicted' : 'filtered',
    );
    time = frames[frame].time;
    if (frame >= span.first && frame <= span.last) yield { frame, grid };
  }
  filter.close?.();
}
