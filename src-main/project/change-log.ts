import type { Database } from 'better-sqlite3';
import type { EditableSet, History, HistoryStep, Patch } from '../../src-shared/api/labels';
import type { Properties, PropertyValues } from './properties';
import type { TrackStore } from './track-store';

type EditableProperties = Partial<Omit<PropertyValues, 'revision'>>;

export interface Step {
  set: EditableSet;
  description: string;
  /** The run that took this step; null if a person did. */
  run: number | null;
  author?: string;
  /** Each changed track's new row, or null if it goes. */
  rows: Map<string, number | null>;
  properties: EditableProperties;
  /** Undone and redone with the step before it. A step has one set, and a person's may need several. */
  joined?: true;
}

interface ChangeRow {
  id: number;
  label_set: EditableSet;
  description: string;
  made_at: string;
  author: string | null;
  undone: number;
  joined: number;
  properties_before: string;
  properties_after: string;
}

/** A track's rows on either side of a step. One of them may be null. */
interface ChangedTrack {
  set: EditableSet;
  name: string;
  before: number | null;
  after: number | null;
}

export type Direction = 'undo' | 'redo';

const NEXT: Record<Direction, string> = {
  undo: 'SELECT * FROM changes WHERE undone = 0 ORDER BY id DESC LIMIT 1',
  redo: 'SELECT * FROM changes WHERE undone = 1 ORDER BY id LIMIT 1',
};

/** The steps that led to the label sets as they are. Callers wrap writes in a transaction. */
export class ChangeLog {
  constructor(
    private readonly db: Database,
    private readonly tracks: TrackStore,
    private readonly properties: Properties,
  ) {}

  history(): History {
    return {
      revision: this.properties.get('revision'),
      undo: this.next('undo')?.description,
      redo: this.next('redo')?.description,
    };
  }

  /** Takes a step that can be undone. What had been undone can no longer be redone. */
  record(step: Step): void {
    this.dropUndone();
    const names = Object.keys(step.properties) as (keyof EditableProperties)[];
    const before = JSON.stringify(Object.fromEntries(names.map((name) => [name, this.properties.find(name) ?? null])));
    const after = JSON.stringify(step.properties);
    const { set, description, run, author = null, joined = false } = step;
    const { lastInsertRowid: change } = this.db
      .prepare('INSERT INTO changes VALUES (NULL, ?, ?, ?, ?, 0, ?, ?, ?, ?)')
      .run(set, description, new Date().toISOString(), run, before, after, author, Number(joined));
    const note = this.db.prepare('INSERT INTO changed_tracks VALUES (?, ?, ?, ?)');
    for (const [name, row] of step.rows) note.run(change, name, this.tracks.rowOf(step.set, name), row);
    this.apply(step);
  }

  /** Takes a step without a trace. Sound only while no recorded step touches the same things. */
  apply({ set, rows, properties }: Pick<Step, 'set' | 'rows' | 'properties'>): void {
    for (const [name, row] of rows) this.tracks.place(set, name, row);
    this.properties.set({ ...properties, revision: this.properties.get('revision') + 1 });
  }

  /** Returns what it did, if there was a step to take. */
  travel(direction: Direction): Patch | undefined {
    const taken: Patch[] = [];
    for (let change; (change = this.next(direction));) {
      taken.push(this.take(change, direction));
      if (!this.next('redo')?.joined) break;
    }
    const [first, ...others] = direction === 'undo' ? taken.reverse() : taken;
    return others.length > 0 ? { ...first, others } : first;
  }

  /** Undoes or redoes until the step with this id is the last one taken. */
  travelTo(step: number): void {
    while ((this.next('redo')?.id ?? Infinity) <= step) this.travel('redo');
    const last = this.db.prepare<[], number | null>('SELECT max(id) FROM changes WHERE undone = 0 AND joined = 0');
    while ((last.pluck().get() ?? 0) > step) this.travel('undo');
  }

  steps(): HistoryStep[] {
    const query = 'SELECT id, description, made_at, author, undone FROM changes WHERE joined = 0 ORDER BY id';
    return this.db
      .prepare<[], ChangeRow>(query)
      .all()
      .map(({ id, description, made_at: at, author, undone }) => ({
        id,
        description,
        at,
        author: author ?? undefined,
        undone: undone === 1,
      }));
  }

  /** The first tracks that a person's step changed, in whichever of its sets it changed any. */
  changedBy(step: number, limit: number): ChangedTrack[] {
    const query = `
      SELECT label_set AS "set", name, track_before AS before, track_after AS after
      FROM changes JOIN changed_tracks ON change = id
      WHERE run IS NULL AND (id = @step OR (id = @step + 1 AND joined = 1)) ORDER BY id LIMIT @limit`;
    const changed = this.db.prepare<{ step: number; limit: number }, ChangedTrack>(query).all({ step, limit });
    return changed.filter(({ set }) => set === changed[0].set);
  }

  private take(change: ChangeRow, direction: Direction): Patch {
    const side = direction === 'undo' ? 'before' : 'after';
    const rows = this.db
      .prepare<[number], [string, number | null]>(`SELECT name, track_${side} FROM changed_tracks WHERE change = ?`)
      .raw()
      .all(change.id);
    const properties: EditableProperties = JSON.parse(change[`properties_${side}`]);
    this.apply({ set: change.label_set, rows: new Map(rows), properties });
    this.db.prepare('UPDATE changes SET undone = ? WHERE id = ?').run(Number(direction === 'undo'), change.id);
    return {
      set: change.label_set,
      description: change.description,
      put: rows.flatMap(([, row]) => (row === null ? [] : [this.tracks.read(row)])),
      remove: rows.filter(([, row]) => row === null).map(([name]) => name),
      region: properties.region,
      classes: properties.classes,
      scheme: properties.scheme,
    };
  }

  /** Whether a person has taken any step. Undone steps count, since they can be redone. */
  hasEdits(): boolean {
    return Boolean(this.db.prepare('SELECT 1 FROM changes WHERE run IS NULL LIMIT 1').get());
  }

  /** The latest that has not been undone. */
  currentRun(): number | null {
    const undone = 'SELECT run FROM changes WHERE undone = 1 AND run IS NOT NULL';
    return this.db.prepare(`SELECT max(id) FROM runs WHERE id NOT IN (${undone})`).pluck().get() as number | null;
  }

  touchesReference(): boolean {
    const query = `SELECT 1 FROM changes WHERE label_set = 'reference' OR properties_after -> 'region' IS NOT NULL`;
    return Boolean(this.db.prepare(query).get());
  }

  /**
   * Rows of the generated tracks that a person has changed, accepted or deleted, as they were until then. Steps with
   * the description `except` do not count.
   */
  reviewedRows(except = ''): number[] {
    const query = `
      SELECT DISTINCT track_before FROM changes
        JOIN changed_tracks ON change = changes.id
        JOIN tracks AS old ON old.id = track_before
        LEFT JOIN tracks AS new ON new.id = track_after
      WHERE label_set = 'working' AND undone = 0 AND changes.run IS NULL AND old.run IS NOT NULL AND new.run IS NULL
        AND description != ?`;
    return this.db.prepare<[string], number>(query).pluck().all(except);
  }

  private next(direction: Direction): ChangeRow | undefined {
    return this.db.prepare<[], ChangeRow>(NEXT[direction]).get();
  }

  private dropUndone(): void {
    const query = 'SELECT track_after FROM changes JOIN changed_tracks ON change = id WHERE undone = 1';
    const rows = this.db.prepare<[], number | null>(query).pluck().all();
    const runs = this.db.prepare<[], number | null>('DELETE FROM changes WHERE undone = 1 RETURNING run').pluck().all();
    this.tracks.discard(rows);
    for (const run of runs) if (run !== null) this.tracks.dropRun(run);
  }
}
