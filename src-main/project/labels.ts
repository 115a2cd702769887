import type { Database } from 'better-sqlite3';
import type {
  EditableSet,
  History,
  HistoryStep,
  LabelSet,
  Patch,
  SetPatch,
  StepPlace,
  TrackSpan,
  Travel,
} from '../../src-shared/api/labels';
import { packTrack, unpackTrack, type PackedTrack } from '../../src-shared/api/packed-track';
import { carryOver } from '../../src-shared/edits/carry-over';
import { underFreeIds } from '../../src-shared/edits/create';
import { mostChanged } from '../../src-shared/edits/difference';
import type { Track } from '../../src-shared/model/labels';
import type { ImportedLabels } from '../../src-shared/model/recording';
import type { RunResult } from '../../src-shared/model/run';
import type { Scheme } from '../../src-shared/model/scheme';
import { storing } from '../storage-errors';
import { ChangeLog, type Direction, type Step } from './change-log';
import { renameIn, withRenames } from './class-renames';
import type { Properties } from './properties';
import { candidatesOf, generatedBy, TrackStore, type Member } from './track-store';

/** Describes the step that puts other labels in place of the working set. Projects store it, so it must stay. */
export const IMPORT_STEP = 'Import labels';

/** Tracks that going to a step selects, at most. */
const SHOWN_TRACKS = 20;

/** A project's label sets and their history. Each write is one transaction, on disk when it returns. */
export class Labels {
  private readonly store: TrackStore;
  private readonly log: ChangeLog;

  constructor(
    private readonly db: Database,
    private readonly properties: Properties,
    /** Called when a run is undone or redone. */
    private readonly runChanged: () => void,
  ) {
    this.store = new TrackStore(db);
    this.log = new ChangeLog(db, this.store, properties);
  }

  /** In order of start time. */
  tracks(set: LabelSet): Track[] {
    return this.reading(() =>
      this.named(
        set,
        this.store.members(this.key(set)).map(({ row }) => this.trackAt(row)),
      ),
    );
  }

  packed(set: LabelSet, ids: string[]): PackedTrack[] {
    return this.reading(() => {
      const key = this.key(set);
      const rows = ids.flatMap((id) => this.store.rowOf(key, id) ?? []);
      return this.named(
        set,
        rows.map((row) => this.store.read(row)),
      );
    });
  }

  outline(set: LabelSet): TrackSpan[] {
    return this.reading(() => this.store.outline(this.key(set)));
  }

  count(set: LabelSet): number {
    return this.store.count(this.key(set));
  }

  history(): History {
    return this.log.history();
  }

  steps(): HistoryStep[] {
    return this.reading(() => this.log.steps());
  }

  placeOf(step: number): StepPlace | null {
    return this.reading(() => {
      const changed = this.log.changedBy(step, SHOWN_TRACKS);
      if (changed.length === 0) return null;
      const [before, after] = [changed[0].before, changed[0].after].map((row) => (row ? this.trackAt(row) : undefined));
      const box = mostChanged(before, after);
      return box ? { set: changed[0].set, tracks: changed.map(({ name }) => name), box } : null;
    });
  }

  get classes(): string[] {
    return this.properties.get('classes');
  }

  get scheme(): Scheme {
    return this.properties.get('scheme');
  }

  /** Whether a person has done anything to any set. */
  get reviewed(): boolean {
    return this.log.hasEdits();
  }

  /** The id of the run that the labels rest on: the latest that has not been undone. */
  get run(): number | null {
    return this.log.currentRun();
  }

  /** The working tracks that a person made, changed or accepted. */
  kept(): Member[] {
    return this.store.members('working').filter((member) => member.run === null);
  }

  /** The generated tracks that a person has looked at, as they were until then. An import replaces them unseen. */
  superseded(): Track[] {
    return this.reading(() => this.log.reviewedRows(IMPORT_STEP).map((row) => this.trackAt(row)));
  }

  get emptyFrames(): number[] {
    return this.properties.find('emptyFrames') ?? [];
  }

  /** `also` changes in the same step. */
  change(patch: Patch, author?: string, also: Step['properties'] = {}): History {
    const { description, region, classes, scheme, others = [] } = patch;
    return this.writing(() => {
      const rename = renameIn(patch, this.properties.get('classes'));
      const stepIn = ({ set, put, remove }: SetPatch): Omit<Step, 'properties'> => {
        const rows: Step['rows'] = new Map(remove.map((id) => [id, null]));
        for (const track of put) {
          // Renaming a class reviews none of its tracks: a later run may still improve them.
          const run = rename && !track.edited && !track.accepted ? this.store.runOf(set, track.id) : null;
          rows.set(track.id, this.store.add(track, run));
        }
        return { set, description, run: null, author, rows };
      };
      const renames = rename && [...this.properties.get('renames'), rename];
      const properties = {
        ...(region && { region }),
        ...(classes && { classes }),
        ...(scheme && { scheme }),
        ...(renames && { renames }),
      };
      this.log.record({ ...stepIn(patch), properties: { ...properties, ...also } });
      for (const other of others) this.log.record({ ...stepIn(other), properties: {}, joined: true });
      return this.history();
    });
  }

  /** Puts imported labels in place of a whole set, as a step that can be undone. */
  replace(
    set: EditableSet,
    {
      tracks,
      region,
      emptyFrames = [],
      scheme,
    }: Pick<ImportedLabels, 'tracks' | 'region' | 'emptyFrames'> & Pick<Patch, 'scheme'>,
    description: string,
    author?: string,
  ): History {
    return this.change(
      {
        set,
        description,
        put: tracks.map(packTrack),
        remove: this.outline(set).map(({ id }) => id),
        region: set === 'reference' && region.length > 0 ? region : undefined,
        scheme,
        ...this.classesFor(tracks),
      },
      author,
      set === 'reference' ? { emptyFrames } : {},
    );
  }

  travel(direction: Direction): Travel {
    const { run } = this;
    const patch = this.travelling(() => this.log.travel(direction));
    return { patch, history: this.history(), ...(this.run !== run && { ofRun: true }) };
  }

  /** Undoes or redoes until `step` is the last one taken, all at once or not at all. */
  travelTo(step: number): History {
    this.travelling(() => this.log.travelTo(step));
    return this.history();
  }

  /** Takes the recording's own labels as the reference, unless a person has worked on it or on the region. */
  adoptReference({ tracks, region, emptyFrames = [] }: ImportedLabels): void {
    this.writing(() => {
      if (this.log.touchesReference()) return;
      const old = this.store.members('reference');
      const rows: Step['rows'] = new Map(old.map(({ name }) => [name, null]));
      for (const track of tracks) rows.set(track.id, this.store.add(packTrack(track), null));
      this.log.apply({
        set: 'reference',
        rows,
        properties: { region, emptyFrames, ...(!this.reviewed && this.classesFor(tracks)) },
      });
      this.store.discard(old.map(({ row }) => row));
    });
  }

  /**
   * Stores a run's tracks and candidates, and brings the tracks into the working set around all that a person did there.
   * `also` is what else the run changes, and undoing it restores.
   */
  adoptRun(
    run: number,
    { tracks: generated, candidates }: Pick<RunResult, 'tracks' | 'candidates'>,
    also: Step['properties'],
  ): void {
    this.writing(() => {
      const stored = new Map(generated.map((track) => [track, this.store.add(packTrack(track), run)]));
      for (const [track, row] of stored) this.store.place(generatedBy(run), track.id, row);

      const untouched = this.store.members('working').filter((member) => member.run !== null);
      const renames = this.properties.get('renames');
      const named = generated.map((track) => withRenames(track, renames));
      const fresh = !this.reviewed
        ? named
        : carryOver(named, {
            kept: this.kept().map(({ row }) => this.trackAt(row)),
            replaced: [
              ...this.log.reviewedRows().map((row) => this.trackAt(row)),
              ...this.tracks('decided').filter(({ decision }) => decision),
            ],
            untouched: untouched.map(({ row }) => this.trackAt(row)),
          });
      const rows: Step['rows'] = new Map(untouched.map(({ name }) => [name, null]));
      for (const track of fresh) rows.set(track.id, stored.get(track) ?? this.store.add(packTrack(track), run));
      const taken = [...this.kept().map(({ name }) => name), ...fresh.map(({ id }) => id)];
      for (const track of underFreeIds(candidates, taken))
        this.store.place(candidatesOf(run), track.id, this.store.add(packTrack(track), run));

      const properties = { ...also, ...this.classesFor(fresh) };
      const step: Step = { set: 'working', description: `Run ${run}`, run, rows, properties };
      // Only a first run with no step before it has nothing to go back to.
      if (run > 1 || this.reviewed) this.log.record(step);
      else this.log.apply(step);
    });
  }

  /** The list of classes, if the tracks add any to it. */
  private classesFor(tracks: Track[]): { classes?: string[] } {
    const known = this.properties.get('classes');
    const classes = [...new Set([...known, ...tracks.map((track) => track.class)])];
    return classes.length > known.length ? { classes } : {};
  }

  /** A run's own sets are stored as it made them, and read under the names that a person has given the classes. */
  private named<T extends { class: string }>(set: LabelSet, tracks: T[]): T[] {
    const renames = set === 'generated' || set === 'candidates' ? this.properties.get('renames') : [];
    return tracks.map((track) => withRenames(track, renames));
  }

  private key(set: LabelSet): string {
    return set === 'generated' ? generatedBy(this.run) : set === 'candidates' ? candidatesOf(this.run) : set;
  }

  private trackAt(row: number): Track {
    return unpackTrack(this.store.read(row));
  }

  private travelling<T>(steps: () => T): T {
    const { run } = this;
    const done = this.writing(steps);
    if (this.run !== run) this.runChanged();
    return done;
  }

  private reading<T>(step: () => T): T {
    return storing(this.db.name, this.db.transaction(step));
  }

  private writing<T>(step: () => T): T {
    // Within a wider transaction, its owner explains a failure.
    return this.db.inTransaction ? step() : storing(this.db.name, this.db.transaction(step).immediate);
  }
}
