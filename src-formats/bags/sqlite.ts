import type { Database } from 'better-sqlite3';
import { statSync } from 'node:fs';
import { withFile } from './bytes';
import type { OpenContainer, Place, Topic } from './container';
import { writableCopy } from './working-copy';

/**
 * Older ROS 2 releases record in write-ahead mode, where even reading makes two files beside the bag, and only a
 * connection that may write removes them. With nothing in the log, such a connection leaves the bag as it is.
 */
async function hasEmptyLog(path: string): Promise<boolean> {
  const writeAhead = await withFile(path, (file) => file.size > 18 && file.read(18, 1)[0] === 2);
  return writeAhead && !statSync(`${path}-wal`, { throwIfNoEntry: false })?.size;
}

/** Loaded on demand, so that no other format needs the native module. */
async function openDatabase(path: string): Promise<Database> {
  const { default: Sqlite } = await import('better-sqlite3');
  const database = new Sqlite(path, { readonly: !(await hasEmptyLog(path)), fileMustExist: true });
  try {
    database.pragma('schema_version');
    return database;
  } catch (error) {
    database.close();
    throw error;
  }
}

/** SQLite cannot read a file in write-ahead mode where it may not make those two files. */
const isReadOnly = (error: NodeJS.ErrnoException): boolean => /^SQLITE_(READONLY|CANTOPEN)/.test(error.code ?? '');

async function leaveWriteAhead(copy: string): Promise<void> {
  const database = new (await import('better-sqlite3')).default(copy);
  try {
    database.pragma('journal_mode = DELETE');
  } finally {
    database.close();
  }
}

async function withDatabase<T>(path: string, use: (database: Database) => Promise<T>): Promise<T> {
  const database = await openDatabase(path).catch(async (error) => {
    if (!isReadOnly(error)) throw error;
    return openDatabase(await writableCopy(path, leaveWriteAhead));
  });
  try {
    // A view could stand in for a table, and run a query without end.
    const tables = database.prepare("SELECT name FROM sqlite_master WHERE type = 'table'").pluck().all();
    if (!tables.includes('topics') || !tables.includes('messages'))
      throw new Error('it is not a ROS 2 bag: it has no topics and messages');
    return await use(database);
  } finally {
    database.close();
  }
}

function messageReader(database: Database): (row: number, most?: number) => Buffer {
  const select = database
    .prepare<[number, number], Buffer | null>('SELECT substr(data, 1, ?) FROM messages WHERE id = ?')
    .pluck();
  return (row, most = 2 ** 30) => {
    const data = select.get(most, row);
    if (!Buffer.isBuffer(data)) throw new Error(`message ${row} is missing`);
    return data;
  };
}

export const openSqlite: OpenContainer = (path, use) =>
  withDatabase(path, (database) => {
    const rows = database
      .prepare<[], { id: number; name: unknown; type: unknown; format: unknown }>(
        'SELECT id, name, type, serialization_format AS format FROM topics',
      )
      .all();
    const byId = new Map(
      rows.map(({ id, name, type, format }): [number, Topic] => [
        id,
        { name: String(name), type: String(type), encoding: format === 'cdr' ? format : undefined },
      ]),
    );
    const read = messageReader(database);
    return use({
      topics: [...byId.values()],
      async *messages(topics) {
        const list = database
          .prepare<[], [number, number, number]>('SELECT id, topic_id, timestamp / 1e9 FROM messages')
          .raw();
        const last = Number(database.prepare('SELECT max(id) FROM messages').pluck().get());
        for (const [row, id, logTime] of list.iterate()) {
          const topic = byId.get(id);
          if (topic && topics.has(topic))
            yield { topic, logTime, share: row / last, place: { row }, read: (most) => read(row, most) };
        }
      },
    });
  });

export function readRow(path: string, place: Place): Promise<Buffer> {
  return withDatabase(path, async (database) => messageReader(database)(Number(place.row)));
}
