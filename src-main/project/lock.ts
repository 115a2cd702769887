import Sqlite from 'better-sqlite3';
import { accessSync, constants, existsSync, mkdirSync, realpathSync, rmSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { InputError } from '../../src-shared/errors';
import { codeOf, storing } from '../storage-errors';

/** Milliseconds: long enough for a process that was just stopped to have gone. */
const PATIENCE = 1000;

export class ProjectInUseError extends InputError {}

export interface Lock {
  release(): void;
}

const inodeOf = (path: string): bigint | undefined => statSync(path, { bigint: true, throwIfNoEntry: false })?.ino;

/**
 * Lets one process at a time write a project, which need not exist yet, and its cache. The lock is SQLite's on an empty
 * file beside it, so the system frees it when its holder dies and none is ever stale.
 */
export function lockProject(path: string): Lock {
  return storing(path, () => {
    mkdirSync(dirname(path), { recursive: true });
    accessSync(dirname(path), constants.W_OK);
    const file = `${existsSync(path) ? realpathSync(path) : path}-lock`;
    for (;;) {
      const db = new Sqlite(file, { timeout: PATIENCE });
      const inode = inodeOf(file);
      try {
        db.exec('PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE');
      } catch (error) {
        db.close();
        if (codeOf(error) === 'SQLITE_READONLY_DBMOVED') continue;
        if (codeOf(error) !== 'SQLITE_BUSY') throw error;
        throw new ProjectInUseError(`${path}: is open in another Gridtruth window or run. Close it there first.`);
      }
      // Its last holder may have removed the file while we waited for it.
      if (inode !== undefined && inode === inodeOf(file)) return { release: () => release(db, file) };
      db.close();
    }
  });
}

function release(db: Sqlite.Database, file: string): void {
  if (!db.open) return;
  // Windows cannot remove an open file; elsewhere, removing it after closing could take it from the next holder.
  if (process.platform === 'win32') db.close();
  try {
    rmSync(file, { force: true });
  } catch {
    // An empty file that stays behind locks nothing.
  }
  db.close();
}
