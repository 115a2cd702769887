import Sqlite, { type Database } from 'better-sqlite3';
import { closeSync, copyFileSync, fsyncSync, openSync, renameSync, rmSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { InputError } from '../../src-shared/errors';
import { damaged, storing } from '../storage-errors';
import { APPLICATION_ID, MIGRATIONS } from './schema';

export type Access = 'read' | 'write';

/** Milliseconds that a reader waits for a commit, and a commit for a reader. */
const BUSY_TIMEOUT = 15_000;

const versionOf = (db: Database): number => db.pragma('user_version', { simple: true }) as number;

function migrate(db: Database, migrations: readonly string[]): void {
  db.transaction(() => {
    for (const migration of migrations.slice(versionOf(db))) db.exec(migration);
    db.pragma(`user_version = ${migrations.length}`);
  }).immediate();
}

function flush(path: string, flags: string): void {
  const descriptor = openSync(path, flags);
  try {
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** Has `write` make a file under another name, so that `path` appears whole or not at all. */
function publish(path: string, write: (draft: string) => void): void {
  const draft = `${path}-draft`;
  try {
    rmSync(draft, { force: true });
    write(draft);
    flush(draft, 'r+');
    // A journal left by a deleted namesake would be played back into the new file.
    rmSync(`${path}-journal`, { force: true });
    renameSync(draft, path);
    if (process.platform !== 'win32') flush(dirname(path), 'r');
  } finally {
    rmSync(draft, { force: true });
  }
}

/** Replaces whatever is at `path`. The caller holds the project's lock. */
export function createDatabase(path: string, fill: (db: Database) => void): void {
  storing(path, () =>
    publish(path, (draft) => {
      const db = new Sqlite(draft);
      try {
        db.pragma('journal_mode = MEMORY');
        db.pragma('synchronous = OFF');
        db.pragma(`application_id = ${APPLICATION_ID}`);
        migrate(db, MIGRATIONS);
        fill(db);
      } finally {
        db.close();
      }
    }),
  );
}

export function requireFile(path: string): void {
  const stats = storing(path, () => statSync(path, { throwIfNoEntry: false }));
  if (!stats) throw new InputError(`${path}: no such project.`);
  if (!stats.isFile())
    throw new InputError(`${path}: is a folder, not a Gridtruth project. Running a recording makes one.`);
}

function checkFormat(db: Database, path: string, latest: number): void {
  if (db.pragma('application_id', { simple: true }) !== APPLICATION_ID) {
    throw new InputError(`${path}: is not a Gridtruth project.`);
  }
  if (versionOf(db) > latest) {
    throw new InputError(
      `${path}: was saved by a newer Gridtruth (project format ${versionOf(db)}; this one reads up to ${latest}). ` +
        'Update Gridtruth to open it.',
    );
  }
}

/** SQLite takes a last page that is cut short, or was never filled, for a whole one. */
function checkWhole(db: Database, path: string): void {
  // In a transaction, so that no other process commits between the count and the size.
  db.transaction(() => {
    const [pages, size] = ['page_count', 'page_size'].map((name) => db.pragma(name, { simple: true }) as number);
    if (statSync(path).size < pages * size || db.pragma('quick_check(1)', { simple: true }) !== 'ok')
      throw damaged(path);
  })();
}

/** An older format is migrated: for writing in place, after a backup; for reading in memory. */
export function openDatabase(path: string, access: Access, migrations = MIGRATIONS): Database {
  requireFile(path);
  return storing(path, () => {
    // Not `readonly` even for reading, since only a writer can roll back what a killed process left half done.
    let db = new Sqlite(path, { fileMustExist: true, timeout: BUSY_TIMEOUT });
    try {
      checkFormat(db, path, migrations.length);
      checkWhole(db, path);
      // The default rollback journal, not WAL: every commit is then in the one file that people copy and share.
      db.pragma('synchronous = EXTRA');
      if (versionOf(db) < migrations.length) {
        if (access === 'write') {
          publish(`${path}-format${versionOf(db)}-backup`, (draft) => copyFileSync(path, draft));
        } else {
          const bytes = db.serialize();
          db.close();
          db = new Sqlite(bytes);
        }
        migrate(db, migrations);
      }
      if (access === 'read') db.pragma('query_only = ON');
      return db;
    } catch (error) {
      db.close();
      throw error;
    }
  });
}
