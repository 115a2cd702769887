import { existsSync } from 'node:fs';
import { sep } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import type { RunIndex } from '../../src-shared/model/run';
import type { MethodSettings } from '../../src-shared/model/settings';
import type { Geometry, Run, Stage, Step, Unit } from '../method/stage';
import { load, store } from './cache';
import { agentFolderOf } from './keys';
import { Loan } from './loan';
import { openNet } from './net';
import { readScan } from './scan-files';

/** All that a thread must know to work on a run. */
export interface Job extends Geometry, Pick<RunIndex, 'settings' | 'stages' | 'absent'> {
  cacheFolder: string;
}

/** Keeps each result in a file of the cache, and computes those that are missing on this thread. */
export class CachedRun {
  /** For callers outside the stages, who may read anything. */
  readonly run: Run;
  private readonly steps = new Map<string, Step>();
  private readonly views = new Map<string, Run>();

  constructor(
    steps: Step[],
    private readonly job: Job,
  ) {
    for (const step of steps) this.steps.set(step.stage.name, step);
    this.run = this.viewWith(job.settings, () => {});
  }

  /** Puts a result into the cache, unless it is there. */
  async prepare(name: string, unit: Unit): Promise<void> {
    const { stage } = this.stepOf(name);
    if (!existsSync(this.fileOf(stage, unit))) await this.resultOf(stage, unit);
  }

  private stepOf(name: string): Step {
    const step = this.steps.get(name);
    if (!step) throw new Error(`The stage ${name} is not in the pipeline.`);
    return step;
  }

  private fileOf(stage: Stage, unit: Unit): string {
    const { cacheFolder, stages } = this.job;
    const own = 'agent' in unit ? agentFolderOf(stages, stage, Number(unit.agent)) : undefined;
    // In a folder of its own an agent is the first, whichever others the run has.
    const named = own ? { ...unit, agent: 0 } : unit;
    const fields = Object.keys(named)
      .sort()
      .map((key) => named[key as keyof Unit]);
    return [cacheFolder, own ?? stages[stage.name], fields.join('_') || 'whole'].join(sep);
  }

  private async resultOf<U extends Unit, V>(stage: Stage<U, V>, unit: U, loan?: Loan): Promise<V> {
    // A task is long, and memory is given back only between turns of the event loop.
    await setImmediate();
    const known = load(this.fileOf(stage, unit), stage.compressed, loan);
    if (known) return known.result as V;
    const keep = (of: U, result: V): void => store(this.fileOf(stage, of), result, stage.compressed);
    const result = await stage.compute(this.viewOf(stage.name), unit, keep);
    keep(unit, result);
    return result;
  }

  private viewWith(settings: MethodSettings, check: (stage: Stage) => void, loan?: Loan): Run {
    const { agents, frames, placements, absent, stages } = this.job;
    return {
      agents,
      frames,
      placements,
      settings,
      cloudOf: (agent, scan) => readScan(agents[agent].scans[scan], absent?.[agent].includes(scan) ?? false, loan),
      netOf: (path) => openNet(path, path === this.job.settings.detector ? stages.detector : undefined),
      resultOf: (stage, unit) => {
        check(stage);
        return this.resultOf(stage, unit, loan);
      },
      briefly: (use) => {
        const brief = new Loan();
        return use(this.viewWith(settings, check, brief)).finally(() => brief.end());
      },
      unitsOf: async <U extends Unit>(stage: Stage<U>) => {
        check(stage);
        const { per, when } = this.stepOf(stage.name);
        const own = this.viewOf(stage.name);
        return (per && (when?.(own) ?? true) ? await per(own) : []) as U[];
      },
    };
  }

  /** The run as a stage sees it. What its cache key does not cover is out of reach, so no result can go stale. */
  private viewOf(name: string): Run {
    const known = this.views.get(name);
    if (known) return known;
    const reached = new Set([this.stepOf(name).stage]);
    for (const stage of reached) for (const need of this.stepOf(stage.name).needs) reached.add(need);
    const refuse = (what: string): never => {
      throw new Error(`The stage ${name} reads ${what} without declaring it.`);
    };
    const declared = new Set<string>([...reached].flatMap(({ settings }) => settings ?? []));
    const settings = Object.entries(this.job.settings).map(([key, value]) => [
      key,
      declared.has(key) ? { value, enumerable: true } : { get: () => refuse(`the setting ${key}`) },
    ]);
    const view = this.viewWith(
      Object.defineProperties({} as MethodSettings, Object.fromEntries(settings)),
      (stage) => reached.has(stage) || refuse(`the stage ${stage.name}`),
    );
    this.views.set(name, view);
    return view;
  }
}
