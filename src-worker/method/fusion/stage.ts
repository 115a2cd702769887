import { mapAround } from '../map/stage';
import { scansOf } from '../observation/stage';
import type { Run } from '../stage';
import type { BinningOptions } from './binning';
import { FusedFrame } from './fused-frame';

/** Fusing a frame costs less than storing it, so each stage that needs one calls this. It reads the setting `masses`. */
export async function fusedFrameOf(run: Run, frame: number, options?: BinningOptions): Promise<FusedFrame> {
  const scans = await scansOf(run, frame);
  const map = await mapAround(
    run,
    scans.map(({ sensor }) => sensor),
  );
  return new FusedFrame(run.frames[frame].time, scans, map, run.settings, options);
}
