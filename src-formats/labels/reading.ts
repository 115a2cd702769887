import { InputError } from '../../src-shared/errors';
import type { Agent, ImportedLabels, Recording } from '../../src-shared/model/recording';
import { agentNamed } from './placement';
import { toTracks, type LooseBox } from './tracks';

export interface LabelContext {
  /** Gives frame numbers their times, and sensor frames their place. Files in world coordinates need none. */
  recording?: Pick<Recording, 'agents'>;
  /** The agent in whose sensor frame the boxes are. Left out, the file or its format decides. */
  frame?: string;
}

/** What a reader finds: boxes in the world, and a count of those that it leaves out. */
export class Reading {
  readonly boxes: LooseBox[] = [];
  private readonly skipped = new Map<string, number>();

  constructor(
    readonly path: string,
    readonly context: LabelContext,
  ) {}

  /** The agent whose frame was asked for, if any. */
  get frame(): Agent | undefined {
    return this.context.frame === undefined ? undefined : this.agent();
  }

  /** The agent whose scans the file's frames are: the one asked for, else the one named, else the first. */
  agent(named?: string): Agent {
    const { recording, frame = named } = this.context;
    if (!recording) throw new InputError(`${this.path}: these labels can only be placed with their recording`);
    return frame === undefined ? recording.agents[0] : agentNamed(recording.agents, frame);
  }

  skip(reason: string): void {
    this.skipped.set(reason, (this.skipped.get(reason) ?? 0) + 1);
  }

  add(box: LooseBox): void {
    if (box.length > 0 && box.width > 0 && box.height > 0) this.boxes.push(box);
    else this.skip('without a size');
  }

  finish(format: string): ImportedLabels {
    const skipped = [...this.skipped].map(([reason, count]) => ({ reason, count }));
    return { format, tracks: toTracks(this.boxes, this.path), region: [], skipped };
  }
}

export const NO_SCAN = 'in a frame that the recording has no scan for';
