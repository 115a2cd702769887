import { join } from 'node:path';
import type { RunIndex, RunInput } from '../src-shared/model/run';

/** What every task knows of the run that it belongs to. Until alignment, `placements` are the supplied poses. */
export type Plan = RunInput & Pick<RunIndex, 'frames' | 'placements' | 'stages' | 'absent'>;

/** Consecutive frames, both ends included. */
export interface FrameSpan {
  first: number;
  last: number;
}

export function artifactPath(plan: Plan, stage: string, name: string | number): string {
  return join(plan.cacheFolder, plan.stages[stage], String(name));
}

/** Cuts `count` items into equal spans of at most `size`. */
export function spansOf(count: number, size: number): FrameSpan[] {
  const parts = Math.ceil(count / size);
  return Array.from({ length: parts }, (_, i) => ({
    first: Math.floor((i * count) / parts),
    last: Math.floor(((i + 1) * count) / parts) - 1,
  }));
}

/** The frames whose seeds the tracker ranks together. It takes one span after the other. */
export function seedSpansOf({ frames }: Plan): FrameSpan[] {
  return spansOf(frames.length, 160);
}

export function indicesOf({ first, last }: FrameSpan): number[] {
  return Array.from({ length: last - first + 1 }, (_, i) => first + i);
}
