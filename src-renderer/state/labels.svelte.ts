import type { EditableSet, History } from '../../src-shared/api/labels';
import { unpackTrack } from '../../src-shared/api/packed-track';
import type { ProjectInfo } from '../../src-shared/api/project';
import { signed } from '../../src-shared/edits/approval';
import { patchOf, removedBy, type Change } from '../../src-shared/edits/change';
import { freeId } from '../../src-shared/edits/create';
import { InputError, messageOf } from '../../src-shared/errors';
import type { Signature, Track } from '../../src-shared/model/labels';
import type { Region } from '../../src-shared/model/recording';
import { EMPTY_SCHEME, type Scheme } from '../../src-shared/model/scheme';
import { api } from './api';
import { input } from './input.svelte';
import { messages } from './messages.svelte';

export type Tracks = ReadonlyMap<string, Track>;

/** A step that was undone or redone. */
export interface Taken {
  set: EditableSet;
  description: string;
  /** Of the tracks that it put in place. */
  ids: string[];
  /** Copies of the candidates, and places of the flags, that it opened again. */
  undecided: Track[];
  ofRun: boolean;
}

const SETS = ['working', 'reference', 'predictions', 'decided'] as const;
const OUTLINED = [...SETS, 'generated', 'candidates'] as const;
const NO_TRACKS: Record<EditableSet, Tracks> = {
  working: new Map(),
  reference: new Map(),
  predictions: new Map(),
  decided: new Map(),
};

function patched(tracks: Tracks, put: Track[], remove: string[]): Tracks {
  // eslint-disable-next-line svelte/prefer-svelte-reactivity -- a new map for each change, which never changes again
  const next = new Map(tracks);
  for (const track of put) next.set(track.id, track);
  for (const id of remove) next.delete(id);
  return next;
}

/**
 * The window's copy of the project's labels. A change shows at once and is sent in its turn; `unsaved` counts those
 * that the project has not yet confirmed. If one is refused, the copy is read afresh, so it never stays untrue.
 */
export class Labels {
  sets = $state.raw<Record<EditableSet, Tracks>>(NO_TRACKS);
  region = $state.raw<Region>([]);
  classes = $state.raw<string[]>([]);
  scheme = $state.raw<Scheme>(EMPTY_SCHEME);
  history = $state.raw<History>({ revision: -1 });
  unsaved = $state(0);
  /** `stale` until the first tracks are read; the rest follow while `partial`. */
  status = $state<'stale' | 'partial' | 'complete'>('stale');

  /** From when a change or a reading fails until the labels have been read afresh. */
  failed = $state(false);

  private refused = false;
  private project?: ProjectInfo;
  private turn: Promise<unknown> = Promise.resolve();
  private reading = new AbortController();
  /** Of tracks that are unread or deleted too, and of the candidates. */
  private usedIds: string[] = [];
  /** Undos and redos under way. */
  private steps = 0;

  /** Tracks beyond the first page wait for `sceneShown`, as reading them would hold the scene up. */
  constructor(
    private readonly sceneShown: Promise<void>,
    private readonly reviewer: () => string,
  ) {}

  /** For something that the user does now. */
  signature(): Signature {
    // eslint-disable-next-line svelte/prefer-svelte-reactivity -- read once
    return { name: this.reviewer(), at: new Date().toISOString() };
  }

  /** Takes the project's latest description, and reads the labels if something else has changed them. */
  follow(project: ProjectInfo): void {
    this.project = project;
    if (this.unsaved === 0 && (this.refused || project.history.revision > this.history.revision))
      void this.read(project);
  }

  close(): void {
    this.reading.abort();
  }

  newId(set: EditableSet): string {
    const id = freeId([...this.usedIds, ...this.sets[set].keys()]);
    this.usedIds.push(id);
    return id;
  }

  commit(set: EditableSet, unsigned: Change): void {
    // It would rest on tracks that are about to be replaced.
    if (this.status === 'stale' || this.steps > 0)
      throw new InputError('The labels are being read. Try again in a moment.');
    messages.outdate();
    const change = signed(unsigned, this.signature());
    this.apply(set, change.after, removedBy(change), change);
    for (const other of change.others ?? []) this.apply(other.set, other.after, [], {});
    void this.inTurn(async (revision) => {
      this.history = await api.call('labels/change', { revision, patch: patchOf(set, change) });
    });
  }

  /** Gives what was undone or redone, if anything. */
  step(direction: 'undo' | 'redo'): Promise<Taken | undefined> {
    this.steps++;
    return this.inTurn(async (revision) => {
      const { history, patch, ofRun = false } = await api.call(`labels/${direction}`, { revision });
      this.history = history;
      if (!patch) return undefined;
      const undecided = (patch.others ?? [])
        .flatMap(({ set, remove }) => (set === 'decided' ? remove : []))
        .flatMap((id) => this.sets.decided.get(id) ?? []);
      for (const { set, put, remove } of [patch, ...(patch.others ?? [])])
        this.apply(set, put.map(unpackTrack), remove, patch);
      return { set: patch.set, description: patch.description, ids: patch.put.map(({ id }) => id), undecided, ofRun };
    }).finally(() => this.steps--);
  }

  /** Undoes or redoes until this step of the history is the last one taken. Gives whether that was done. */
  async travelTo(step: number): Promise<boolean> {
    this.steps++;
    const done = await this.inTurn(async (revision) => {
      await api.call('labels/travel', { revision, step });
      if (this.project) await this.read(this.project);
      return true;
    }).finally(() => this.steps--);
    return done ?? false;
  }

  /** Resolves once every change so far has been answered. */
  async settled(): Promise<void> {
    await this.turn;
  }

  private apply(
    set: EditableSet,
    put: Track[],
    remove: string[],
    rest: Pick<Change, 'region' | 'classes' | 'scheme'>,
  ): void {
    this.sets = { ...this.sets, [set]: patched(this.sets[set], put, remove) };
    this.region = rest.region ?? this.region;
    this.classes = rest.classes ?? this.classes;
    this.scheme = rest.scheme ?? this.scheme;
  }

  private inTurn<T>(send: (revision: number) => Promise<T>): Promise<T | undefined> {
    const sendNow = async (): Promise<T | undefined> => {
      try {
        // What follows a refused change rests on it, and goes with it.
        return this.refused ? undefined : await send(this.history.revision);
      } catch (error) {
        this.refused = this.failed = true;
        messages.show(`The last change was not saved: ${messageOf(error)}`, 'error');
        return undefined;
      } finally {
        this.unsaved--;
        if (this.project) this.follow(this.project);
      }
    };
    // With nothing before it, a change leaves before the window is redrawn, and is saved meanwhile.
    const result = this.unsaved++ === 0 ? sendNow() : this.turn.then(sendNow);
    this.turn = result;
    return result;
  }

  private async read(project: ProjectInfo): Promise<void> {
    this.reading.abort();
    const { signal } = (this.reading = new AbortController());
    const isFirst = this.history.revision < 0;
    [this.status, this.refused, this.history] = ['stale', false, project.history];
    const reading = this.readSets(project, signal).catch((error) => {
      if (!signal.aborted) throw error;
    });
    try {
      // A key is meant for the tracks on the screen, which come back page by page.
      await (isFirst ? reading : input.waitFor(reading));
    } catch (error) {
      this.refused = this.failed = true;
      messages.show(`The labels could not be read: ${messageOf(error)}`, 'error');
    }
  }

  private async readSets(project: ProjectInfo, signal: AbortSignal): Promise<void> {
    const [now, ...outlines] = await Promise.all([
      api.call('app/state', undefined, signal),
      ...OUTLINED.map((set) => api.call('labels/outline', { set }, signal)),
    ]);
    ({
      history: this.history,
      region: this.region,
      classes: this.classes,
      scheme: this.scheme,
    } = now.project ?? project);
    this.usedIds = outlines
      .filter((_, i) => OUTLINED[i] !== 'decided')
      .flat()
      .map((span) => span.id);
    for (const [i, set] of SETS.entries()) {
      for await (const page of outlines[i].length > 0 ? api.trackPages(set, signal) : []) {
        this.dropStale();
        const unread = page.filter((track) => !this.sets[set].has(track.id));
        this.apply(set, unread, [], {});
        await this.sceneShown;
      }
    }
    signal.throwIfAborted();
    this.dropStale();
    this.status = 'complete';
  }

  private dropStale(): void {
    if (this.status !== 'stale') return;
    this.sets = NO_TRACKS;
    [this.status, this.failed] = ['partial', false];
  }
}
