import { notAmong } from '../../src-shared/edits/carry-over';
import { undecided } from '../../src-shared/edits/decisions';
import type { Flag } from '../../src-shared/edits/flag';
import { closestRange, filtered, NO_FILTER, sorted, type Circumstances } from '../../src-shared/edits/queue';
import { entryOf } from '../../src-shared/groups';
import type { Track } from '../../src-shared/model/labels';
import type { AgentPath } from '../../src-shared/api/project';
import { api } from '../state/api';
import type { Labels, Tracks } from '../state/labels.svelte';
import type { ListName, View } from '../state/view.svelte';

/** What the lists need of a review. */
interface Source {
  agents: AgentPath[];
  labels: Labels;
  view: View;
  set: 'working' | 'reference';
  tracks: Tracks;
  flags: Flag[];
  flagsByTrack: ReadonlyMap<string, Flag[]>;
}

/** The tracks, the candidates and the flags, as the user has filtered and sorted them. */
export class Lists {
  /** The run's, decided or not. Undefined until they are read. */
  private allCandidates = $state.raw<Track[]>();
  private readonly ranges = new WeakMap<Track['boxes'], number>();
  private readonly circumstances: Circumstances = {
    flagsOf: ({ id }) => this.review.flagsByTrack.get(id) ?? [],
    rangeOf: (track) => entryOf(this.ranges, track.boxes, () => closestRange(track, this.review.agents)),
  };

  /** The reference must owe nothing to the method, so it is offered no candidates. */
  readonly shown: ListName = $derived.by(() =>
    this.review.set === 'reference' && this.review.view.list === 'candidates' ? 'tracks' : this.review.view.list,
  );
  readonly tracks: Track[] = $derived.by(() => {
    const { tracks, view } = this.review;
    return sorted(filtered(tracks.values(), view.filter, this.circumstances), view.orders.tracks, this.circumstances);
  });

  private readonly decided = $derived.by(() => this.review.labels.sets.decided);
  private readonly undecided = $derived(undecided(this.allCandidates ?? [], this.decided));
  /** Those that still need a look, whatever the filter. One that a person has covered with a track needs none. */
  readonly openCandidates: Track[] = $derived.by(() => {
    if (this.review.set !== 'working' || this.review.labels.status !== 'complete') return [];
    const edited = [...this.review.tracks.values()].filter((track) => track.edited);
    // eslint-disable-next-line svelte/prefer-svelte-reactivity -- it never changes
    const uncovered = new Set(notAmong(this.allCandidates ?? [], edited));
    return this.undecided.filter((candidate) => uncovered.has(candidate));
  });
  /** They have no state and no flags, so those filters pass them. */
  readonly candidates: Track[] = $derived.by(() => {
    const { filter, orders } = this.review.view;
    const circumstances = { ...this.circumstances, flagsOf: () => [] };
    const passed = filtered(this.openCandidates, { ...filter, state: '', flag: '' }, circumstances);
    return sorted(passed, orders.candidates, circumstances);
  });

  /** Those of the tracks that pass the filter. */
  readonly flags: Flag[] = $derived.by(() => {
    const { filter } = this.review.view;
    if (!this.narrowed) return this.review.flags;
    const passes = (flag: Flag): boolean => {
      const { box, tracks } = flag;
      const own = tracks.flatMap((id) => this.review.tracks.get(id) ?? []);
      const subjects: Track[] = own.length > 0 ? own : [{ id: '', class: '', motion: 'dynamic', boxes: [box] }];
      return filtered(subjects, filter, { ...this.circumstances, flagsOf: () => [flag] }).length > 0;
    };
    return this.review.flags.filter(passes);
  });

  /** Whether the filter or the search is set. */
  readonly narrowed: boolean = $derived.by(() =>
    Object.entries(this.review.view.filter).some(([key, value]) => value !== NO_FILTER[key as keyof typeof NO_FILTER]),
  );

  constructor(private readonly review: Source) {}

  get candidatesRead(): boolean {
    return this.allCandidates !== undefined && this.review.labels.status === 'complete';
  }

  clearFilter(): void {
    this.review.view.filter = { ...NO_FILTER };
  }

  async readCandidates(): Promise<void> {
    const pages: Track[][] = [];
    for await (const page of api.trackPages('candidates')) pages.push(page);
    this.allCandidates = pages.flat();
  }
}
