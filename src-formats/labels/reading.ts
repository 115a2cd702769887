import type { Agent, ImportedLabels, Recording } from '../../src-shared/model/recording';
import { agentNamed } from './placement';
import { restored, type Provenance } from './provenance';
import { counterName, scanNames, scanNumbers } from './scan-names';
import { toTracks, type LooseBox } from './tracks';

export interface LabelContext {
  /** Gives frame numbers their times, and sensor frames their place. Without it, a sensor stands at the origin. */
  recording?: Pick<Recording, 'agents'>;
  /** The agent in whose sensor frame the boxes are, whatever the file or its format says. */
  frame?: string;
  /** Whose sensor is meant where a format counts scans or has a sensor's frame; the first agent's if left out. */
  agent?: string;
}

export const NO_SCAN = 'in a frame that the recording has no scan for';

/** Seconds between frames where no recording tells. */
const ASSUMED_PERIOD = 0.1;

/** What a reader finds: boxes in the world, and a count of those that it leaves out. */
export class Reading {
  readonly boxes: LooseBox[] = [];
  private readonly skipped = new Map<string, number>();
  private frameTimes?: Map<number | string, number>;

  constructor(
    readonly path: string,
    readonly context: LabelContext,
    readonly provenance?: Provenance,
  ) {}

  /** The agent in whose frame the boxes are, where the user or the provenance says so. */
  get frame(): Agent | undefined {
    const { recording, frame = this.provenance?.frame ?? undefined } = this.context;
    return recording && frame !== undefined ? agentNamed(recording.agents, frame) : undefined;
  }

  /** As `frame`, for a format that is in a sensor's frame unless something says otherwise. */
  get sensor(): Agent | undefined {
    const { recording, agent } = this.context;
    if (!recording || this.provenance || this.frame) return this.frame;
    return agent === undefined ? recording.agents[0] : agentNamed(recording.agents, agent);
  }

  /** The time of a frame given by its number, or by the name of its scan's file. */
  timeOf(frame: number | string): number | undefined {
    if (!this.context.recording && !this.provenance)
      return Number.isFinite(Number(frame)) ? Number(frame) * ASSUMED_PERIOD : undefined;
    return (this.frameTimes ??= this.listFrames()).get(frame);
  }

  private listFrames(): Map<number | string, number> {
    const { sensor, provenance } = this;
    const times = sensor?.scans.map(({ time }) => time) ?? provenance?.times ?? [];
    const numbers = sensor ? scanNumbers(sensor) : [...times.keys()];
    const names = sensor ? scanNames(sensor) : numbers.map(counterName);
    return new Map(times.flatMap((time, i) => [numbers[i], names[i]].map((key) => [key, time] as const)));
  }

  skip(reason: string): void {
    this.skipped.set(reason, (this.skipped.get(reason) ?? 0) + 1);
  }

  add(box: LooseBox): void {
    if (box.length > 0 && box.width > 0 && box.height > 0) this.boxes.push(box);
    else this.skip('without a size');
  }

  finish(format: string): ImportedLabels {
    const tracks = toTracks(this.boxes);
    const skipped = [...this.skipped].map(([reason, count]) => ({ reason, count }));
    return { format, tracks: this.provenance ? restored(tracks, this.provenance) : tracks, region: [], skipped };
  }
}
