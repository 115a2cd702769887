import { createContext } from 'svelte';
import type { AgentPath, RunInfo, Timeline } from '../../src-shared/api/project';
import { bestSeen, boxAt, expectedBox } from '../../src-shared/edits/boxes';
import { namesOf, type Change } from '../../src-shared/edits/change';
import { groupByTrack } from '../../src-shared/edits/checker';
import type { Flag } from '../../src-shared/edits/flag';
import type { Reach } from '../../src-shared/edits/correct';
import { openFlags } from '../../src-shared/edits/flags';
import type { TimeRange } from '../../src-shared/edits/range';
import type { PlanarPose, Point2 } from '../../src-shared/geometry/planar';
import type { RunThresholds } from '../../src-shared/grid/background';
import type { GridWindow } from '../../src-shared/grid/window';
import type { Mistake } from '../../src-shared/metrics/mistakes';
import type { Box, Track } from '../../src-shared/model/labels';
import type { Frame } from '../../src-shared/model/run';
import { Cameras } from '../camera/cameras.svelte';
import { Lists } from '../queue/lists.svelte';
import { Classifier } from '../scene/classifier';
import { boxesInView, type BoxInView } from '../scene/in-view';
import type { Viewport } from '../scene/viewport.svelte';
import { Checks } from './checks.svelte';
import type { Labels, Tracks } from './labels.svelte';
import { messages } from './messages.svelte';
import { Playhead } from './playhead.svelte';
import { SceneSource } from './scene-source.svelte';
import type { View } from './view.svelte';

export type Tool = 'select' | 'draw' | 'parked' | 'cluster' | 'region';

/** Pixels to a metre at which a box can be judged. */
const closeUp = ({ length }: Box): number => (length < 2.5 ? 26 : 14);

const isTouched = ({ edited, editedBy, accepted, notes, dismissedFlags }: Track): boolean =>
  Boolean(edited || editedBy || accepted || notes || dismissedFlags);

/** One run of the open project, and what the user is doing with it. */
export class Review {
  readonly agents: AgentPath[];
  readonly frames: Frame[];
  readonly extent: GridWindow;
  readonly placements: PlanarPose[][];
  readonly viewport: Viewport;
  readonly playhead: Playhead;
  readonly source = new SceneSource();
  readonly classifier = new Classifier();
  readonly checks: Checks;
  readonly lists: Lists = new Lists(this);
  readonly cameras: Cameras;

  /** The label set that edits go to. */
  set = $state<'working' | 'reference'>('working');
  /** Track ids; the last is the one shown in detail. */
  selection = $state.raw<string[]>([]);
  /** The selected track as it would be if the gesture under way ended now. */
  draft = $state.raw<Track>();
  /** The frames chosen on the timeline. Going to another track or to a flag lets go of them. */
  range = $state.raw<TimeRange>();
  tool = $state<Tool>('select');
  /** The corners so far of a region that is being drawn. */
  outline = $state.raw<Point2[]>([]);
  /** Where the pointer is, while it is over the scene. */
  pointer?: Point2;
  /** Corners that were undone, the latest last. */
  undoneCorners: Point2[] = [];
  /** The selected track, or the agent with this index. */
  following = $state<'track' | number>();
  /** A place that a flag or an error points to, where there may be no track; or an open candidate's. */
  marker = $state.raw<{ box: Box; label: string; candidate?: Track }>();
  /** The stretch of false boxes that the user came to from Evaluate, with its track as it was then. */
  falsePart?: { track: Track; mistake: Mistake };
  /** The flag that the user went to last. */
  lastFlag = $state.raw<Flag>();
  /** What is being worked out for the user, in words. */
  task = $state<string>();
  /** The map's, as the sliders stand. */
  readonly thresholds: RunThresholds = $state({ freeRun: 1, occupiedRun: 1 });

  readonly tracks: Tracks = $derived.by(() => this.labels.sets[this.set]);
  readonly selected: Track[] = $derived(this.selection.flatMap((id) => this.tracks.get(id) ?? []));
  readonly track: Track | undefined = $derived(this.selected.at(-1));
  readonly candidate: Track | undefined = $derived(
    this.track ? undefined : this.lists.openCandidates.find(({ id }) => id === this.marker?.candidate?.id),
  );
  /** What the close views show. Only a `track` can be edited. */
  readonly inspected: Track | undefined = $derived(this.track ?? this.candidate);
  /** Names the selected track, and stays the same while it is edited. */
  readonly subject: string | undefined = $derived(this.track && `${this.set} ${this.track.id}`);
  /** How far a correction goes. It is chosen for one track, and lapses when another is selected. */
  reach: Reach = $derived.by(() => (void this.subject, 'neighbours'));
  /** The selected track's box in this frame, or where it would be. */
  readonly box: Box | undefined = $derived.by(
    () => this.track && expectedBox(this.draft ?? this.track, this.playhead.time),
  );
  /** The tracks that pass the filter, in the order chosen. */
  readonly queue: Track[] = $derived(this.lists.tracks);
  /** The boxes of `tracks` that are in view. */
  readonly inView: BoxInView[] = $derived.by(() => boxesInView(this));
  readonly flags: Flag[] = $derived.by(() => openFlags(this.checks.flags, this.tracks, this.labels.sets.decided));
  readonly flagsByTrack: ReadonlyMap<string, Flag[]> = $derived(groupByTrack(this.flags));

  constructor(
    readonly run: RunInfo,
    timeline: Required<Timeline>,
    readonly labels: Labels,
    readonly view: View,
  ) {
    this.agents = timeline.agents;
    ({ frames: this.frames, extent: this.extent, placements: this.placements } = timeline.run);
    this.viewport = view.viewport;
    this.playhead = new Playhead(this.frames);
    this.checks = new Checks(this.frames, () => this.source.waiting > 0 || this.draft !== undefined);
    this.cameras = new Cameras(timeline, this.source, () => this.tracks);
    this.resetThresholds();
  }

  /** Takes the user's place in the review of another run. Ids that nobody has touched name other objects here. */
  goOnFrom(former: Review): void {
    const { playhead, set, selected } = former;
    playhead.pause();
    this.playhead.goToTime(playhead.time);
    this.set = set;
    this.selection = selected.filter((track) => set === 'reference' || isTouched(track)).map(({ id }) => id);
    // Keys that have waited still act on the former review.
    former.selection = this.selection;
  }

  /** Those whose sliders do not stand as in the run. */
  get movedThresholds(): Partial<RunThresholds> {
    const moved = (['freeRun', 'occupiedRun'] as const).filter(
      (key) => this.thresholds[key] !== this.run.settings[key],
    );
    return Object.fromEntries(moved.map((key) => [key, this.thresholds[key]]));
  }

  resetThresholds(): void {
    this.thresholds.freeRun = this.run.settings.freeRun;
    this.thresholds.occupiedRun = this.run.settings.occupiedRun;
  }

  commit(change: Change): void {
    const before = this.tracks;
    this.draft = undefined;
    if (change.edits && change.before.length + change.after.length === 0) return messages.show('That changes nothing.');
    this.labels.commit(this.set, change);
    const reopened = change.after.filter(({ id, accepted }) => !accepted && before.get(id)?.accepted);
    if (change.edits && reopened.length > 0) messages.show(`Reopened ${namesOf(reopened)}. Enter accepts again.`);
  }

  switchTo(set: Review['set']): void {
    if (set === this.set) return;
    [this.set, this.selection, this.marker, this.range] = [set, [], undefined, undefined];
    this.take('select');
  }

  /** What was begun with the last tool is dropped. */
  take(tool: Tool): void {
    if (tool !== this.tool) [this.tool, this.outline, this.undoneCorners] = [tool, [], []];
  }

  /** With `adding`, the track joins the selection, or leaves it if it is in it. */
  select(id: string, adding = false): void {
    if (!adding && this.track && this.track.id !== id) this.range = undefined;
    const others = adding ? this.selection.filter((other) => other !== id) : [];
    this.selection = adding && others.length < this.selection.length ? others : [...others, id];
    this.marker = undefined;
  }

  /** Selects a track and goes to it: at `time`, at its first flag, here if it is seen well, or where it is seen best. */
  open(track: Track, adding = false, time?: number): void {
    this.select(track.id, adding);
    if (!adding) this.range = undefined;
    // Or Enter would use the tool, where it is meant to accept this track.
    if (this.outline.length === 0) this.take('select');
    if (time !== undefined) return this.reveal(expectedBox(track, time));
    const flagged = this.flagsByTrack.get(track.id)?.[0].box;
    const [here, best] = [boxAt(track, this.playhead.time), bestSeen(track)];
    const seenWell = here && (here.points ?? Infinity) > (best.points ?? 0) / 4;
    this.reveal(flagged ?? (seenWell ? here : best));
  }

  /** Selects tracks that were changed unseen, as by an undo, and goes to the last unless it is in view. */
  show(ids: string[]): void {
    const was = this.track?.id;
    [this.selection, this.marker] = [ids, undefined];
    const { track } = this;
    if (track?.id !== was) this.range = undefined;
    const box = track && boxAt(track, this.playhead.time);
    if (track && track.id !== was && !(box && this.viewport.shows(box))) this.reveal(box ?? bestSeen(track));
  }

  /** Goes to a box and marks it; selects those of the tracks that exist. */
  pointOut(box: Box, label: string, tracks: string[] = []): void {
    this.selection = tracks.filter((id) => this.tracks.has(id));
    this.range = undefined;
    this.marker = this.selection.length === 0 ? { box, label } : undefined;
    this.reveal(box);
  }

  private reveal(box: Box): void {
    const { viewport } = this;
    this.playhead.goToTime(box.time);
    if (this.following !== 'track') this.following = undefined;
    const inset = Math.min(viewport.width, viewport.height) / viewport.scale / 6;
    if (viewport.scale >= closeUp(box) && viewport.shows(box, -inset)) return;
    viewport.scale = Math.max(viewport.scale, closeUp(box));
    viewport.centre = { x: box.x, y: box.y };
    this.view.fitted = true;
  }
}

/** For the components within the Review tab. Elsewhere it is `app.review`. */
export const [getReview, setReview] = createContext<Review>();
