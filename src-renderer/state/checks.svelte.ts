/* eslint-disable svelte/prefer-svelte-reactivity -- these maps are private bookkeeping that nothing in view reads */
import { unpackTrack } from '../../src-shared/api/packed-track';
import { endOf, startOf, type Ticks } from '../../src-shared/edits/boxes';
import { checkCoverage, checkOverlap, checkTrack, movingChains } from '../../src-shared/edits/checker';
import type { Flag } from '../../src-shared/edits/flag';
import { checkLanes } from '../../src-shared/edits/direction';
import { checkSupport, probeTracks, type Probe } from '../../src-shared/edits/support';
import type { Box, Track } from '../../src-shared/model/labels';
import { api } from './api';
import type { Tracks } from './labels.svelte';
import { rest } from './pauses';

/** Milliseconds: work is done in slices, after a pause in which the edit is drawn. */
const SLICE = 8;
const PAUSE = 80;
/** Frames of clusters in one request, and in one stretch that is chained. */
const REQUEST = 10;
const STRETCH = 200;
/** Tracks that are held against the scans in one pass. */
const PROBED = 40;
/** So many tracks, as from a split, are checked before the user could rely on the result. */
const FEW = 2;

/** The checker, kept up to date behind the user's back: only what an edit touched is looked at again. */
export class Checks {
  flags = $state.raw<Flag[]>([]);
  busy = $state(true);
  /** Until it has been through all tracks, at first or after many have changed, which takes a while on a long recording. */
  partial = $state(true);

  private readonly checked = new Map<string, Track>();
  private trackFlags: Flag[] = [];
  private readonly probes = new WeakMap<Track['boxes'], Probe[]>();
  /** Those that depend on other tracks too, and so are looked for anew after any edit. */
  private contextFlags: Flag[] = [];
  private contextChanged = false;
  private probing?: Promise<void>;
  private readonly coverage = new Map<Box[], Flag | undefined>();
  private readonly chains: Box[][] = [];
  private clusters: Box[] = [];
  private nextFrame = 0;
  /** Generated tracks that a person deleted: their motion has been judged, and is not flagged again. */
  private readonly rejected = new Map<string, Track>();
  private generatedIds?: string[];

  constructor(
    private readonly frames: Ticks,
    private readonly isUserWaiting: () => boolean,
  ) {}

  /** Checks the tracks, until the function returned is called. Only generated labels are checked against the grids. */
  start(tracks: Tracks, againstGrids: boolean): () => void {
    const stop = new AbortController();
    this.busy = true;
    // Without the grids the other flags still stand, and the scene says what is wrong.
    void this.check(tracks, againstGrids, stop.signal).catch(() => (this.busy = stop.signal.aborted && this.busy));
    return () => stop.abort();
  }

  private async check(tracks: Tracks, againstGrids: boolean, signal: AbortSignal): Promise<void> {
    let since = 0;
    const breathe = async (pause = 0): Promise<void> => {
      if (pause === 0 && performance.now() - since < SLICE) return;
      do await rest(pause || 4);
      while (this.isUserWaiting() && !signal.aborted);
      signal.throwIfAborted();
      since = performance.now();
    };
    const publish = (): void => {
      const uncovered = againstGrids ? [...this.coverage.values()].filter((flag) => flag !== undefined) : [];
      const flags = [...this.trackFlags, ...this.contextFlags, ...uncovered];
      // New flags redraw the timeline, the queue and every box.
      if (flags.length !== this.flags.length || flags.some((flag, i) => flag !== this.flags[i])) this.flags = flags;
    };

    await breathe(PAUSE);
    this.forget(
      [...this.checked.values()].filter(
        (track) => tracks.get(track.id)?.boxes !== track.boxes || tracks.get(track.id)?.class !== track.class,
      ),
    );
    const unchecked = [...tracks.values()].filter(({ id }) => !this.checked.has(id));
    this.partial ||= unchecked.length > FEW;
    for (const track of unchecked) {
      this.add(track);
      await breathe();
    }
    publish();
    await this.checkInContext([...tracks.values()], againstGrids, signal, breathe);
    publish();
    if (againstGrids) await this.readRejected(tracks, signal);
    signal.throwIfAborted();
    const covering = [...tracks.values(), ...[...this.rejected.values()].filter(({ id }) => !tracks.has(id))];
    for (let more = againstGrids; more; more = await this.readChains(signal, breathe)) {
      for (const chain of this.chains) {
        if (this.coverage.has(chain)) continue;
        this.coverage.set(chain, checkCoverage(chain, covering));
        await breathe();
      }
      publish();
    }
    publish();
    this.busy = this.partial = false;
  }

  private async checkInContext(
    tracks: Track[],
    againstScans: boolean,
    signal: AbortSignal,
    breathe: () => Promise<void>,
  ): Promise<void> {
    for (;;) {
      await this.probing;
      signal.throwIfAborted();
      const fresh = againstScans ? tracks.filter(({ accepted, boxes }) => !accepted && !this.probes.has(boxes)) : [];
      if (fresh.length === 0) break;
      const pass = this.probe(fresh.slice(0, PROBED));
      this.probing = pass.catch(() => undefined);
      await pass;
    }
    if (!this.contextChanged) return;
    const found = checkLanes(tracks);
    for (const track of tracks) {
      const probes = againstScans && this.probes.get(track.boxes);
      if (probes) found.push(...checkSupport(track, probes, tracks));
      await breathe();
    }
    signal.throwIfAborted();
    // A flag that stands keeps its identity, and so its place in the user's walk through the flags.
    const keyOf = ({ tracks, message, box }: Flag): string => `${tracks.join()} ${message} ${box.time}`;
    const known = new Map(this.contextFlags.map((flag) => [keyOf(flag), flag]));
    this.contextFlags = found.map((flag) => known.get(keyOf(flag)) ?? flag);
    this.contextChanged = false;
  }

  /** It goes on through edits, or a user who accepts a track every second would never let it end. */
  private async probe(tracks: Track[]): Promise<void> {
    const probes = await probeTracks(tracks, this.frames, async (boxes) => {
      do await rest(4);
      while (this.isUserWaiting());
      return api.call('scene/support', { boxes });
    });
    tracks.forEach(({ boxes }, i) => this.probes.set(boxes, probes[i]));
    this.contextChanged = true;
  }

  private forget(tracks: Track[]): void {
    for (const track of tracks) {
      this.checked.delete(track.id);
      this.contextChanged = true;
      this.forgetCoverage(track);
    }
    const stands = (flag: Flag): boolean => flag.tracks.every((id) => this.checked.has(id));
    [this.trackFlags, this.contextFlags] = [this.trackFlags.filter(stands), this.contextFlags.filter(stands)];
  }

  private forgetCoverage(track: Track): void {
    for (const chain of this.coverage.keys()) {
      if (chain[0].time <= endOf(track) && chain[chain.length - 1].time >= startOf(track)) this.coverage.delete(chain);
    }
  }

  private add(track: Track): void {
    this.trackFlags.push(...checkTrack(track, this.frames));
    for (const other of this.checked.values()) {
      const overlap = startOf(other) <= endOf(track) && endOf(other) >= startOf(track) && checkOverlap(other, track);
      if (overlap) this.trackFlags.push(overlap);
    }
    this.checked.set(track.id, track);
    this.contextChanged = true;
    this.forgetCoverage(track);
  }

  private async readRejected(tracks: Tracks, signal: AbortSignal): Promise<void> {
    this.generatedIds ??= (await api.call('labels/outline', { set: 'generated' }, signal)).map(({ id }) => id);
    const ids = this.generatedIds.filter((id) => !tracks.has(id) && !this.rejected.has(id));
    if (ids.length === 0) return;
    for (const packed of await api.call('labels/tracks', { set: 'generated', ids }, signal)) {
      this.rejected.set(packed.id, unpackTrack(packed));
    }
  }

  /** Reads the next stretch of clusters; false if there is none. */
  private async readChains(signal: AbortSignal, breathe: (pause: number) => Promise<void>): Promise<boolean> {
    if (this.nextFrame >= this.frames.length) return false;
    do {
      await breathe(20);
      const last = Math.min(this.nextFrame + REQUEST, this.frames.length) - 1;
      const found = await api.call('scene/clusters', { first: this.nextFrame, last }, signal);
      signal.throwIfAborted();
      this.clusters.push(...found);
      this.nextFrame = last + 1;
    } while (this.nextFrame < this.frames.length && this.nextFrame % STRETCH !== 0);
    this.chains.push(...movingChains(this.clusters.sort((a, b) => a.time - b.time)));
    this.clusters = [];
    return true;
  }
}
