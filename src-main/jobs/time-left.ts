import type { Progress } from '../../src-shared/model/run';

export interface TimedProgress extends Progress {
  /** Absent until it can be told. */
  secondsLeft?: number;
}

/** Seconds of progress that an estimate needs. */
const WARM_UP = 1;
/** A leap of more than this share between two reports is work found in the cache, which says nothing about speed. */
const LEAP = 0.1;

/** Adds the time left to a run's reports, from the pace so far. */
export function withTimeLeft(
  report: (progress: TimedProgress) => void,
  now = (): number => performance.now() / 1000,
): (progress: Progress) => void {
  let start: { time: number; fraction: number } | undefined;
  let previous: Progress = { stage: '', fraction: 0 };
  return (progress) => {
    const { stage, fraction, ownPace } = progress;
    const [advance, hasNewPace] = [fraction - previous.fraction, ownPace && stage !== previous.stage];
    if (!start || hasNewPace || advance > LEAP || advance < 0) start = { time: now(), fraction };
    previous = progress;
    const [elapsed, done] = [now() - start.time, fraction - start.fraction];
    const known = elapsed >= WARM_UP && done > 0;
    report({ ...progress, secondsLeft: known ? ((1 - fraction) * elapsed) / done : undefined });
  };
}
