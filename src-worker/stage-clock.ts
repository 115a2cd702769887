import type { Progress } from '../src-shared/model/run';
import { sum } from '../src-shared/statistics';

/** The stages of a run in order, each with its usual share of the time. */
const STAGES = {
  Odometry: 50,
  'Ground and rays': 30,
  Alignment: 6,
  'Background map': 12,
  'Dynamic grids': 12,
  Clusters: 8,
  'Moving objects': 16,
  'Parked vehicles': 10,
};

export type Stage = keyof typeof STAGES;

/** Reports a run's progress and times its stages. */
export class StageClock {
  readonly timings: Record<string, number> = {};

  constructor(private readonly onProgress?: (progress: Progress) => void) {}

  /** Waits for a stage's tasks, which have just been started. */
  async watch<T>(stage: Stage, tasks: Promise<T>[]): Promise<T[]> {
    // Only a recording without poses has the first stage.
    const hasOdometry = stage === 'Odometry' || 'Odometry' in this.timings;
    const shares = Object.values(hasOdometry ? STAGES : { ...STAGES, Odometry: 0 });
    const before = sum(shares.slice(0, Object.keys(STAGES).indexOf(stage)));
    const started = performance.now();
    // A stage's later steps are short, and must not send the bar back.
    const isFirstStep = !(stage in this.timings);
    let done = 0;
    const report = (): void => {
      const share = isFirstStep ? done / Math.max(1, tasks.length) : 1;
      this.onProgress?.({ stage, fraction: (before + STAGES[stage] * share) / sum(shares) });
    };
    report();
    const results = await Promise.all(
      tasks.map(async (task) => {
        const result = await task;
        done++;
        report();
        return result;
      }),
    );
    this.timings[stage] = (this.timings[stage] ?? 0) + (performance.now() - started) / 1000;
    return results;
  }
}
