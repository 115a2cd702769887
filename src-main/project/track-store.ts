import type { Database, Statement } from 'better-sqlite3';
import type { TrackSpan } from '../../src-shared/api/labels';
import { NUMBERS_PER_BOX, type PackedTrack } from '../../src-shared/api/packed-track';
import { damaged } from '../storage-errors';

/** A track in a label set, and the row that holds it. */
export interface Member {
  name: string;
  row: number;
  /** The run that made it as it stands; null if a person did. */
  run: number | null;
}

export const generatedBy = (run: number | null): string => `generated-${run}`;
export const candidatesOf = (run: number | null): string => `candidates-${run}`;

const IN_ORDER =
  'FROM members JOIN tracks ON tracks.id = track WHERE label_set = ? ORDER BY start_time, length(name), name';

/** Versions of tracks, and which of them each label set holds. Callers wrap writes in a transaction. */
export class TrackStore {
  private readonly select: Statement<[number], { header: string; boxes: Buffer; end: number }>;
  private readonly selectRow: Statement<[string, string], number>;
  /** A run writes thousands of tracks with these. */
  private readonly writes: Record<'add' | 'place' | 'remove', Statement>;

  constructor(private readonly db: Database) {
    this.select = db.prepare('SELECT header, boxes, end_time AS end FROM tracks WHERE id = ?');
    this.selectRow = db
      .prepare<[string, string], number>('SELECT track FROM members WHERE label_set = ? AND name = ?')
      .pluck();
    this.writes = {
      add: db.prepare('INSERT INTO tracks VALUES (NULL, ?, ?, ?, ?, ?, ?)'),
      place: db.prepare('INSERT OR REPLACE INTO members VALUES (?, ?, ?)'),
      remove: db.prepare('DELETE FROM members WHERE label_set = ? AND name = ?'),
    };
  }

  /** Returns the new row. */
  add({ boxes, ...header }: PackedTrack, run: number | null): number {
    const bytes = Buffer.from(boxes.buffer, boxes.byteOffset, boxes.byteLength);
    const [start, end] = [boxes[0], boxes[boxes.length - NUMBERS_PER_BOX]];
    const { lastInsertRowid } = this.writes.add.run(
      run,
      start,
      end,
      boxes.length / NUMBERS_PER_BOX,
      JSON.stringify(header),
      bytes,
    );
    return Number(lastInsertRowid);
  }

  read(row: number): PackedTrack {
    const stored = this.select.get(row);
    if (!stored) throw new Error(`${this.db.name}: track row ${row} is missing.`);
    const boxes = new Float64Array(new Uint8Array(stored.boxes).buffer);
    // A copy that was never filled to its end has zeros there, which SQLite does not notice within a value.
    if (boxes[boxes.length - NUMBERS_PER_BOX] !== stored.end) throw damaged(this.db.name);
    return { ...JSON.parse(stored.header), boxes };
  }

  rowOf(set: string, name: string): number | null {
    return this.selectRow.get(set, name) ?? null;
  }

  /** As in `Member`. */
  runOf(set: string, name: string): number | null {
    const run = this.db.prepare<[number | null], number | null>('SELECT run FROM tracks WHERE id = ?').pluck();
    return run.get(this.rowOf(set, name)) ?? null;
  }

  /** A row of null takes the track out of the set. */
  place(set: string, name: string, row: number | null): void {
    if (row === null) this.writes.remove.run(set, name);
    else this.writes.place.run(set, name, row);
  }

  members(set: string): Member[] {
    return this.db.prepare<[string], Member>(`SELECT name, track AS row, run ${IN_ORDER}`).all(set);
  }

  outline(set: string): TrackSpan[] {
    const columns = 'name AS id, start_time AS start, end_time AS end, box_count AS boxes';
    return this.db.prepare<[string], TrackSpan>(`SELECT ${columns} ${IN_ORDER}`).all(set);
  }

  count(set: string): number {
    return this.db.prepare('SELECT count(*) FROM members WHERE label_set = ?').pluck().get(set) as number;
  }

  /** Forgets a run that no step refers to any more. */
  dropRun(run: number): void {
    this.db.prepare('DELETE FROM members WHERE label_set IN (?, ?)').run(generatedBy(run), candidatesOf(run));
    this.db.prepare('DELETE FROM tracks WHERE run = ?').run(run);
    this.db.prepare('DELETE FROM runs WHERE id = ?').run(run);
  }

  /** Deletes those of the rows that no label set and no change points at. */
  discard(rows: (number | null)[]): void {
    const remove = this.db.prepare(`
      DELETE FROM tracks WHERE id = @row
        AND NOT EXISTS (SELECT 1 FROM members WHERE track = @row)
        AND NOT EXISTS (SELECT 1 FROM changed_tracks WHERE track_before = @row OR track_after = @row)`);
    for (const row of rows) remove.run({ row });
  }
}
