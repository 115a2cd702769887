import { periodOf } from './frames';
import { WHOLE, type Geometry, type Unit } from './stage';

/* The usual units of work, for a step's `per`. */

/** Consecutive frames or scans, both ends included. */
export interface FrameSpan {
  first: number;
  last: number;
}

export interface ScanIndex {
  agent: number;
  scan: number;
}

/** Cuts `count` items into equal spans of at most `size`. */
export function spansOf(count: number, size: number): FrameSpan[] {
  const parts = Math.ceil(count / size);
  return Array.from({ length: parts }, (_, i) => ({
    first: Math.floor((i * count) / parts),
    last: Math.floor(((i + 1) * count) / parts) - 1,
  }));
}

/** Cuts frames or scans into equal spans that last about `seconds` at most. */
export function spansLasting(items: { time: number }[], seconds: number): FrameSpan[] {
  return spansOf(items.length, Math.max(1, Math.round(seconds / (periodOf(items) ?? Infinity))));
}

export function indicesOf({ first, last }: FrameSpan): number[] {
  return Array.from({ length: last - first + 1 }, (_, i) => first + i);
}

export const wholeRecording = (): Unit[] => [WHOLE];

export const eachAgent = ({ agents }: Geometry): { agent: number }[] => agents.map((_, agent) => ({ agent }));

export const eachScan = ({ agents }: Geometry): ScanIndex[] =>
  agents.flatMap(({ scans }, agent) => scans.map((_, scan) => ({ agent, scan })));

export const eachFrame = ({ frames }: Geometry): { frame: number }[] => frames.map((_, frame) => ({ frame }));

export function eachSpan(seconds: number): (geometry: Geometry) => FrameSpan[] {
  return ({ frames }) => spansLasting(frames, seconds);
}
