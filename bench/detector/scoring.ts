import { matchFrames, pairsOf, unpaired, type Comparison, type MatchedFrame } from '../../src-shared/metrics/matching';
import { countsOf, type Counts } from '../../src-shared/metrics/score';

/**
 * The boxes from this time on: of all objects, and of those that were not counted before. A false track that was counted
 * before is left out of the latter too, since the net was taught that it is false.
 */
export function countsFrom(comparison: Comparison, from: number): { all: Counts; fresh: Counts } {
  const frames = matchFrames(comparison, 'all');
  const [before, after] = [frames.filter(({ time }) => time < from), frames.filter(({ time }) => time >= from)];
  const known = new Set(before.flatMap(({ truth, found }) => [...truth, ...found].map(({ track }) => track)));
  const fresh = (of: (frame: MatchedFrame) => MatchedFrame['truth']): number =>
    after.flatMap(of).filter(({ track }) => !known.has(track)).length;
  return {
    all: countsOf(after),
    fresh: {
      tp: fresh((frame) => pairsOf(frame).map(([truth]) => truth)),
      fp: fresh((frame) => unpaired(frame, 'found')),
      fn: fresh((frame) => unpaired(frame, 'truth')),
    },
  };
}

export function total(counts: Counts[]): Counts {
  return counts.reduce((a, b) => ({ tp: a.tp + b.tp, fp: a.fp + b.fp, fn: a.fn + b.fn }));
}
