import type { BagTopics, Draft, OpenedDraft, Overlay } from '../../src-shared/api/recordings';
import { messageOf } from '../../src-shared/errors';
import type { AgentEntry, LidarEntry, Manifest, Placement } from '../../src-shared/model/manifest';
import type { Region } from '../../src-shared/model/recording';
import { api } from '../state/api';

export const NO_PLACEMENT: Placement = { x: 0, y: 0, z: 0, roll: 0, pitch: 0, yaw: 0 };

export type PoseSource = 'bag' | 'file' | 'fixed' | 'estimated';

/** The last part of a path or a topic that says more than "points". */
function sensorName(source: string, otherwise = 'lidar'): string {
  return (
    source.split(/[\\/]/).findLast((part) => part && !/^(scans|points|data|lidar|images)$/i.test(part)) ?? otherwise
  );
}

/** An agent in the form. What was entered for one source of poses is kept while another is tried. */
export class AgentDraft {
  /** With what it says of its first LiDAR. */
  entry: AgentEntry & { scans: string };
  others: LidarEntry[];
  source: PoseSource;
  /** Present if its scans are a bag. */
  topics = $state.raw<BagTopics>();
  /** Why its scans cannot be used. */
  error = $state<string>();
  reading = $state(true);
  /** Its name in the saved file, by which the reference's region knows it. */
  readonly savedId?: string;
  /** What its first LiDAR has for itself, beside what the form shows, if the agent came with a list. */
  private readonly first?: Partial<LidarEntry>;
  /** Resolves when its scans have first been looked at. */
  readonly firstRead: Promise<void>;

  constructor(
    entry: AgentEntry,
    /** The saved file that lists it, if one does. */
    file: string | undefined,
    private readonly isAlone: () => boolean,
  ) {
    const { lidars: [first, ...others] = [], ...own } = entry;
    const { scans = '', topic, times, rate, mounting } = { ...own, ...first };
    this.entry = $state({ ...own, scans, topic, times, rate, mounting });
    this.others = $state(others);
    this.first = first;
    // Odometry is saved as no poses at all.
    this.source = $state(entry.pose ? 'fixed' : file && !entry.poses ? 'estimated' : 'file');
    this.savedId = file && entry.id;
    this.firstRead = this.readTopics(file);
  }

  /** What the user has still to do for it, if anything. */
  get lacks(): string | undefined {
    const { id, topic, poses } = this.entry;
    if (this.reading) return 'Reading…';
    if (this.error) return 'Choose other scans';
    if (!id.trim()) return 'Give it a name';
    if (this.others.some((lidar) => !lidar.id.trim())) return 'Name its LiDARs';
    for (const { id, intrinsics, fromLidar } of this.entry.cameras ?? []) {
      if (!id.trim()) return 'Name its cameras';
      if (!intrinsics.fx || !intrinsics.fy || fromLidar.length === 0) return 'Calibrate its cameras';
    }
    if (this.topics && !topic) return 'Choose its topic';
    if (this.source === 'estimated' && !this.isAlone()) return 'Among others it needs poses';
    return this.source === 'file' && !poses ? 'Choose its poses' : undefined;
  }

  /** As it is saved. */
  get settled(): AgentEntry {
    const { poses, angles, pose, poseTopic, timeOffset, mounting, ...entry } = $state.snapshot(this.entry);
    const bySource = {
      file: { poses, angles },
      fixed: { pose: pose ?? NO_PLACEMENT },
      bag: { poseTopic },
      estimated: {},
    };
    const agent = { ...entry, ...bySource[this.source], timeOffset: timeOffset || undefined };
    if (!this.first && this.others.length === 0) return { ...agent, mounting };
    const { scans, topic, times, rate, ...rest } = agent;
    const first = { id: sensorName(topic ?? scans), ...this.first, scans, topic, times, rate, mounting };
    return { ...rest, lidars: [first, ...$state.snapshot(this.others)] };
  }

  /** A folder of scans, or the next topic of its bag. */
  addLidar(scans = this.entry.scans): void {
    const lidars = this.settled.lidars ?? [{ ...this.entry, id: sensorName(this.entry.topic ?? this.entry.scans) }];
    const topic = this.topics?.clouds.find((name) => !lidars.some((lidar) => lidar.topic === name));
    const id = sensorName(topic ?? scans);
    this.others.push({ id: lidars.some((lidar) => lidar.id === id) ? `${id}-${lidars.length + 1}` : id, scans, topic });
  }

  /** No calibration is guessed, since a wrong one would put the boxes beside their objects. */
  addCamera(images: string): void {
    const cameras = this.entry.cameras ?? [];
    const name = sensorName(images, 'camera');
    const id = cameras.some((camera) => camera.id === name) ? `${name}-${cameras.length + 1}` : name;
    this.entry.cameras = [...cameras, { id, images, intrinsics: { fx: 0, fy: 0, cx: 0, cy: 0 }, fromLidar: [] }];
  }

  /** With none listed, a bag's own are read. */
  removeCamera(index: number): void {
    const kept = this.entry.cameras?.filter((_, i) => i !== index);
    this.entry.cameras = kept?.length ? kept : undefined;
  }

  useSource(source: PoseSource): void {
    this.source = source;
  }

  async useScans(scans: string): Promise<void> {
    // Further topics of the old bag go with it.
    this.others = this.others.filter((lidar) => !lidar.topic);
    Object.assign(this.entry, { scans, topic: undefined, poseTopic: undefined });
    await this.readTopics(undefined);
  }

  private async readTopics(file: string | undefined): Promise<void> {
    [this.reading, this.error, this.topics] = [true, undefined, undefined];
    try {
      this.topics = (await api.call('draft/topics', { file, scans: this.entry.scans })) ?? undefined;
      if (this.topics?.clouds.length === 1) this.entry.topic ??= this.topics.clouds[0];
      const supplied = this.source === 'fixed' || (this.source === 'file' && this.entry.poses);
      if (this.topics && !supplied) this.source = 'bag';
      else if (!this.topics && this.source === 'bag') this.source = 'file';
    } catch (error) {
      this.error = messageOf(error);
    }
    this.reading = false;
  }
}

/** The form's contents, and the overlay that follows them. */
export class RecordingDraft {
  name = $state('');
  file = $state<string>();
  agents = $state.raw<AgentDraft[]>([]);
  /** The path of the reference labels. */
  labels = $state<string>();
  /** Of the saved file. */
  faults = $state.raw<string[]>([]);
  /** From 0 to 1, through the agents' common time. */
  share = $state(0);

  /** The last that could be made; it stays in view while `error` says what is wrong now. */
  overlay = $state.raw<Overlay>();
  error = $state<string>();

  /** All that the form does not show, to be saved as it was. */
  private loaded = $state.raw<Partial<Manifest>>({});
  /** `entered`, when there was nothing to lose. */
  private clean = $state<string>();
  private waiting?: Draft & { share: number };
  private busy = false;
  private readonly hasOne = (): boolean => this.agents.length === 1;

  async load({ file, manifest, saved, faults = [] }: OpenedDraft): Promise<void> {
    [this.loaded, this.file, this.name, this.faults] = [manifest, file, manifest.name ?? '', faults];
    this.labels = manifest.reference?.labels;
    this.agents = manifest.agents.map((entry) => new AgentDraft(entry, saved ? file : undefined, this.hasOne));
    await Promise.all(this.agents.map((agent) => agent.firstRead));
    this.markClean();
  }

  markClean(): void {
    this.clean = this.entered;
  }

  /** Whether leaving would lose something. */
  get changed(): boolean {
    return this.clean !== undefined && this.clean !== this.entered;
  }

  /** What saving would leave out of the file. */
  get warnings(): string[] {
    const lost = this.labels && this.region?.length !== this.loaded.reference?.region?.length;
    return [...this.faults, ...(lost ? ['The reference’s region loses the part around a removed agent.'] : [])];
  }

  add(entry: AgentEntry): void {
    let id = entry.id;
    for (let number = 2; this.agents.some((agent) => agent.entry.id === id); number++) id = `${entry.id}-${number}`;
    this.agents = [...this.agents, new AgentDraft({ ...entry, id }, undefined, this.hasOne)];
  }

  remove(agent: AgentDraft): void {
    this.agents = this.agents.filter((other) => other !== agent);
  }

  putFirst(agent: AgentDraft): void {
    this.agents = [agent, ...this.agents.filter((other) => other !== agent)];
  }

  /** Of the agents that lack nothing. */
  get manifest(): Manifest {
    const agents = this.agents.filter((agent) => !agent.lacks).map((agent) => agent.settled);
    const reference = this.labels ? { labels: this.labels, region: this.region } : undefined;
    return { ...this.loaded, version: 1, name: this.name.trim() || undefined, agents, reference };
  }

  /** One request at a time: changes made meanwhile are shown together by the next. */
  async refresh(): Promise<void> {
    this.waiting = { file: this.file, manifest: this.manifest, share: this.share };
    if (this.busy) return;
    this.busy = true;
    for (let request; (request = this.waiting);) {
      this.waiting = undefined;
      try {
        this.overlay = request.manifest.agents.length ? await api.call('draft/overlay', request) : undefined;
        this.error = undefined;
      } catch (error) {
        this.error = messageOf(error);
      }
    }
    this.busy = false;
  }

  private get entered(): string {
    return JSON.stringify([
      this.name,
      this.labels,
      this.agents.map(({ entry, others, source }) => [entry, others, source]),
    ]);
  }

  /** The saved one, under the agents' present names. */
  private get region(): Region | undefined {
    return this.loaded.reference?.region?.flatMap((part): Region => {
      if (!('agent' in part)) return [part];
      const agent = this.agents.find(({ savedId }) => savedId === part.agent);
      return agent ? [{ ...part, agent: agent.entry.id.trim() }] : [];
    });
  }
}
