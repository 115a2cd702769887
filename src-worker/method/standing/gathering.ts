import type { FrameSource } from '../detection/frame-source';
import { viewpointsAt, type Viewpoint } from '../detection/viewpoint';
import { Columns } from './columns';
import { FreeSlots, raysOf, type Rays } from './rays';

/** Seconds between the frames that are looked at for what stands. Those in between would add little. */
const PERIOD = 0.35;
/** Time is cut into at most this many slots, so that a set of them is one number. */
export const SLOTS = 30;

/** What stood, and what was free, over a stretch of time. */
export interface Gathering {
  columns: Columns;
  free: FreeSlots;
  /** Of each slot's first frame. */
  slots: { time: number; sensors: Viewpoint[] }[];
}

/** Those of the frames that are worth looking at for what stands, the last one included. */
export function sampledFrames(frames: readonly { time: number }[], indices: number[]): number[] {
  let latest = -Infinity;
  return indices.filter((frame, k) => {
    if (frames[frame].time - latest < PERIOD && k < indices.length - 1) return false;
    latest = frames[frame].time;
    return true;
  });
}

/** `wantedAt` gives a test for the places whose returns are gathered from a frame. */
export async function gather(
  source: FrameSource,
  frames: number[],
  wantedAt: (frame: number) => (x: number, y: number) => boolean,
): Promise<Gathering> {
  const columns = new Columns();
  const slots: Gathering['slots'] = [];
  const rays: Rays[][] = [];
  for (const [k, frame] of frames.entries()) {
    if (slots.length <= (k * SLOTS) / frames.length)
      slots.push({ time: source.frames[frame].time, sensors: await viewpointsAt(source, frame) });
    const [slot, isWanted] = [slots.length - 1, wantedAt(frame)];
    await source.withScans(frame, (scans) => {
      rays[slot] ??= scans.map(raysOf);
      for (const scan of scans) columns.add(scan, slot, isWanted);
    });
  }
  return { columns, slots, free: new FreeSlots(rays) };
}
