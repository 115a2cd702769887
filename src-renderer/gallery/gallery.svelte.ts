import { untrack } from 'svelte';
import { accept, edit, namesOf } from '../../src-shared/edits/change';
import { goneAlongInWords } from '../../src-shared/edits/decisions';
import { answered } from '../../src-shared/edits/doubts';
import { groupBy } from '../../src-shared/groups';
import type { Size } from '../../src-shared/model/classes';
import type { Track } from '../../src-shared/model/labels';
import { clamp, quantile } from '../../src-shared/statistics';
import { adopt, dismiss, openCandidate } from '../queue/candidates';
import { messages } from '../state/messages.svelte';
import type { Review } from '../state/review.svelte';

/** The tracks of one class, and a size that holds nearly all of them. */
export interface Shelf {
  name: string;
  tracks: Track[];
  room: Size;
}

function shelvesOf(tracks: Track[], classes: string[]): Shelf[] {
  const groups = groupBy(tracks, (track) => track.class);
  return [...classes, ...[...groups.keys()].filter((name) => !classes.includes(name))].flatMap((name) => {
    const own = groups.get(name);
    if (!own) return [];
    const large = (size: keyof Size): number =>
      quantile(
        own.map(({ boxes }) => boxes[0][size]),
        0.9,
      );
    return { name, tracks: own, room: { length: large('length'), width: large('width'), height: large('height') } };
  });
}

/** The queue in view laid out by class, with a selection of its own. */
export class Gallery {
  readonly ofCandidates: boolean = $derived.by(() => this.review.lists.shown === 'candidates');
  readonly shelves: Shelf[] = $derived.by(() => {
    const { lists, labels } = this.review;
    return shelvesOf(this.ofCandidates ? lists.candidates : lists.tracks, labels.classes);
  });
  readonly tracks: Track[] = $derived(this.shelves.flatMap(({ tracks }) => tracks));

  /** The keys start at what the review shows, and go back there when an undo shows something else. */
  private readonly start = $derived.by(() => {
    void [this.review.selection, this.review.marker];
    const place = untrack(() => this.tracks.findIndex((track) => track === this.review.inspected));
    return { place: Math.max(0, place) };
  });
  private ids: string[] = $derived((void this.start, []));
  private place = $derived(this.start.place);
  readonly selected: Track[] = $derived(this.tracks.filter(({ id }) => this.ids.includes(id)));
  /** The tile that the keys are at. When it goes, they are at the one that takes its place. */
  readonly current: Track | undefined = $derived(this.tracks.at(Math.min(this.place, this.tracks.length - 1)));
  /** What an action applies to. */
  readonly chosen: Track[] = $derived(this.selected.length > 0 || !this.current ? this.selected : [this.current]);

  constructor(private readonly review: Review) {}

  show(list: 'tracks' | 'candidates'): void {
    [this.review.view.list, this.ids, this.place] = [list, [], 0];
  }

  /** With `selecting`, all tiles on the way join the selection. */
  goTo(track: Track | undefined, selecting = false): void {
    if (!track || !this.current) return;
    const [from, to] = [this.tracks.indexOf(this.current), this.tracks.indexOf(track)];
    if (selecting) this.select(this.tracks.slice(Math.min(from, to), Math.max(from, to) + 1), true);
    this.place = to;
  }

  /** The tile beside the current one, or above or below it where a row has this many `columns`. */
  neighbour(right: number, down: number, columns: number): Track | undefined {
    const { current, tracks } = this;
    if (!current || down === 0) return current && tracks[tracks.indexOf(current) + right];
    const rows = this.shelves.flatMap((shelf) =>
      Array.from({ length: Math.ceil(shelf.tracks.length / columns) }, (_, i) =>
        shelf.tracks.slice(i * columns, (i + 1) * columns),
      ),
    );
    const at = rows.findIndex((row) => row.includes(current));
    const row = rows[clamp(at + down, 0, rows.length - 1)];
    return row[Math.min(rows[at].indexOf(current), row.length - 1)];
  }

  /** Selects them, or lets go of them if all are selected. */
  toggle(tracks: Track[]): void {
    this.select(tracks, !tracks.every((track) => this.selected.includes(track)));
  }

  /** All of the current tile's class; then all there are; then none. */
  selectMore(): void {
    const own = this.tracks.filter((track) => track.class === this.current?.class);
    this.toggle(own.every((track) => this.selected.includes(track)) ? this.tracks : own);
  }

  accept(): void {
    const [next, open] = [this.neighbour(1, 0, 1), this.chosen.filter((track) => !track.accepted)];
    if (this.ofCandidates) return this.act((chosen) => adopt(this.review, chosen));
    this.act(() => open.length > 0 && this.review.commit(accept(open, true)));
    if (open.length <= 1 && next) this.goTo(this.tracks.find(({ id }) => id === next.id));
  }

  reclassify(name: string): void {
    this.act((chosen) => {
      if (this.ofCandidates) return adopt(this.review, chosen, name);
      const after = chosen.map((track) => answered({ ...track, class: name }, 'class'));
      return this.review.commit(edit(`Make ${namesOf(chosen)} ${name}`, chosen, after));
    });
  }

  remove(): void {
    this.act((chosen) =>
      this.ofCandidates
        ? dismiss(this.review, chosen)
        : this.review.commit(edit(`Delete ${namesOf(chosen)}`, chosen, [])),
    );
  }

  /** In the review's own views. */
  open(track: Track): void {
    if (this.ofCandidates) openCandidate(this.review, track);
    else this.review.open(track);
  }

  private select(tracks: Track[], selected: boolean): void {
    const others = this.selected.filter((track) => !tracks.includes(track));
    this.ids = [...others, ...(selected ? tracks : [])].map(({ id }) => id);
  }

  private act(change: (chosen: Track[]) => unknown): void {
    const [chosen, open] = [this.chosen, this.review.lists.openCandidates];
    if (chosen.length > 0) change(chosen);
    const along = this.ofCandidates && goneAlongInWords(chosen, open, this.review.lists.openCandidates);
    if (along) messages.show(along, 'warning');
    this.ids = [];
  }
}
