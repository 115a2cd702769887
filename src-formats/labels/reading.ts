import type { Attributes } from '../../src-shared/model/labels';
import type { Agent, ImportedLabels, Recording } from '../../src-shared/model/recording';
import { isAttributeName, type Attribute } from '../../src-shared/model/scheme';
import { agentNamed, toSensor } from './placement';
import { asExported, describes, restored, type Provenance } from './provenance';
import { counterName, scanNames, scanNumbers } from './scan-names';
import { separateClasses, toTracks, type LooseBox } from './tracks';
import { twinWarnings } from './twins';

export interface LabelContext {
  /** Gives frame numbers their times, and sensor frames their place. Without it, a sensor stands at the origin. */
  recording?: Pick<Recording, 'agents'>;
  /** The agent in whose sensor frame the boxes are, or null for the world, whatever the file or its format says. */
  frame?: string | null;
  /** Whose sensor is meant where a format counts scans or has a sensor's frame; the first agent's if left out. */
  agent?: string;
  withoutProvenance?: boolean;
  /** The project's own. Only with these, even if there are none, are the file's attributes read. */
  attributes?: Attribute[];
}

/** The labels are not those that their provenance describes, and have to be read again without it. */
export class ReplacedLabels extends Error {}

export const NO_SCAN = 'in a frame that the recording has no scan for';

export const NOT_A_ROAD_USER = 'around cones, barriers or other things that are not road users';

/** Seconds between frames where no recording tells. */
const ASSUMED_PERIOD = 0.1;

/** What a reader finds: boxes in the world, and a count of those that it leaves out. */
export class Reading {
  readonly boxes: LooseBox[] = [];
  readonly warnings: string[] = [];
  private readonly skipped = new Map<string, number>();
  readonly provenance?: Provenance;
  private readonly labelledTimes = new Set<number>();
  private frameTimes?: Map<number | string, number>;

  constructor(
    readonly path: string,
    readonly context: LabelContext,
    provenance?: Provenance,
  ) {
    if (context.withoutProvenance || !provenance) return;
    this.provenance = provenance;
    const agents = context.recording?.agents.map((agent) => asExported(agent, provenance));
    if (agents) this.context = { ...context, recording: { agents } };
  }

  /** The agent in whose frame the boxes are, where the user or the provenance says so. */
  get frame(): Agent | undefined {
    const { recording, frame = this.provenance?.frame } = this.context;
    return recording && typeof frame === 'string' ? agentNamed(recording.agents, frame) : undefined;
  }

  /** As `frame`, for a format that is in a sensor's frame unless something says otherwise. */
  get sensor(): Agent | undefined {
    return this.context.frame === null ? undefined : this.scanner;
  }

  /** The agent whose scans the frames are. */
  get scanner(): Agent | undefined {
    const { recording, agent, frame = this.provenance?.frame } = this.context;
    if (!recording || (this.provenance && !frame)) return undefined;
    const id = frame ?? agent;
    return id === undefined ? recording.agents[0] : agentNamed(recording.agents, id);
  }

  /** The time of a frame given by its number, or by the name of its scan's file. */
  timeOf(frame: number | string): number | undefined {
    if (!this.context.recording && !this.provenance)
      return Number.isFinite(Number(frame)) ? Number(frame) * ASSUMED_PERIOD : undefined;
    return (this.frameTimes ??= this.listFrames()).get(frame);
  }

  private listFrames(): Map<number | string, number> {
    const { scanner, provenance } = this;
    const times = scanner?.scans.map(({ time }) => time) ?? provenance?.times ?? [];
    const numbers = scanner ? scanNumbers(scanner) : [...times.keys()];
    const names = scanner ? scanNames(scanner) : numbers.map(counterName);
    return new Map(times.flatMap((time, i) => [numbers[i], names[i]].map((key) => [key, time] as const)));
  }

  skip(reason: string): void {
    this.skipped.set(reason, (this.skipped.get(reason) ?? 0) + 1);
  }

  /** The file has an entry for this frame, so that it is labelled even if no box follows. */
  labelled(time: number | undefined): void {
    if (time !== undefined) this.labelledTimes.add(time);
  }

  /** Those of a box's values that are to be kept as its attributes. */
  attributesOf(values: [name: string, value: Attributes[string]][]): Attributes | undefined {
    if (!this.context.attributes) return undefined;
    const given = values.filter(([, value]) => value !== '');
    for (const [name] of given) {
      if (isAttributeName(name)) continue;
      const warning = `${this.path}: attribute "${name}" was left out, as Gridtruth uses that name itself.`;
      if (!this.warnings.includes(warning)) this.warnings.push(warning);
    }
    const kept = given.filter(([name]) => isAttributeName(name));
    return kept.length > 0 ? Object.fromEntries(kept) : undefined;
  }

  add(box: LooseBox): void {
    this.labelledTimes.delete(box.time);
    if (box.length > 0 && box.width > 0 && box.height > 0) this.boxes.push(box);
    else this.skip('without a size');
  }

  finish(format: string): ImportedLabels {
    const filled = new Set(this.boxes.map(({ time }) => time));
    if (separateClasses(this.boxes))
      this.warnings.push(
        `${this.path}: its ids are unique only within a class, so the class was put before those that recur.`,
      );
    const tracks = toTracks(this.boxes);
    const labels: ImportedLabels = {
      format,
      tracks,
      warnings: [...this.warnings, ...(this.provenance ? [] : twinWarnings(tracks, this.path))],
      region: [],
      skipped: [...this.skipped].map(([reason, count]) => ({ reason, count })),
      emptyFrames: [...this.labelledTimes].filter((time) => !filled.has(time)).sort((a, b) => a - b),
    };
    return this.provenance ? this.restore(labels, this.provenance) : labels;
  }

  private restore(labels: ImportedLabels, provenance: Provenance): ImportedLabels {
    const { frame } = this;
    const asWritten = this.boxes.map((box) => toSensor(box, frame));
    if (!describes(provenance, asWritten)) throw new ReplacedLabels();
    const statesMotion = this.boxes.some(({ motion }) => motion);
    // Version 0.1.0 wrote no bounds, so ids that agree are all there is to go by.
    const isAssumed = frame && !this.context.frame && !provenance.tracks.some(({ written }) => written.bounds);
    return {
      ...labels,
      attributes: provenance.attributes,
      tracks: restored(labels.tracks, provenance, statesMotion),
      warnings: [
        ...this.warnings,
        ...(isAssumed ? [`${this.path}: is taken to be in the frame of ${frame.id}, as its provenance says.`] : []),
      ],
    };
  }
}
