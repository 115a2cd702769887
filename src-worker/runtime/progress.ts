import type { Progress } from '../../src-shared/model/run';
import { sum } from '../../src-shared/statistics';
import type { Phase } from '../method/stage';

/** Reports a run's progress, and times its phases. */
export class ProgressClock {
  /** Wall-clock seconds, by title. */
  readonly timings: Record<string, number> = {};
  private readonly total: number;
  private done = 0;

  constructor(
    phases: Phase[],
    private readonly onProgress?: (progress: Progress) => void,
  ) {
    this.total = sum(phases.map(({ share }) => share));
  }

  /** `work` reports how much of the phase is done, from 0 to 1. */
  async time({ title, share }: Phase, work: (report: (done: number) => void) => Promise<void>): Promise<void> {
    const started = performance.now();
    let most = 0;
    const report = (done: number): void => {
      most = Math.max(most, done);
      this.onProgress?.({ stage: title, fraction: (this.done + share * most) / this.total });
    };
    report(0);
    await work(report);
    report(1);
    this.done += share;
    this.timings[title] = (performance.now() - started) / 1000;
  }
}
