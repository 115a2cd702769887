/** A bag that cannot be read where it lies is read from a copy in the temporary folder, made again when it is gone. */
import { createHash, randomUUID } from 'node:crypto';
import { createReadStream, createWriteStream } from 'node:fs';
import { lstat, mkdir, readdir, rename, rm, stat, utimes } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { InputError, messageOf } from '../../src-shared/errors';
import { kindOf } from '../files';

/** Milliseconds. Making a copy removes those that nothing has read for this long. */
const UNUSED = 10 * 60_000;

async function ownFolder(): Promise<string> {
  const user = process.geteuid?.();
  const folder = join(tmpdir(), `gridtruth-bags-${user ?? 'user'}`);
  await mkdir(folder, { recursive: true, mode: 0o700 });
  if (user !== undefined && (await lstat(folder)).uid !== user) throw new Error(`${folder} belongs to another user`);
  return folder;
}

async function removeUnused(folder: string): Promise<void> {
  for (const name of await readdir(folder)) {
    const stats = await stat(join(folder, name)).catch(() => undefined);
    if (stats && Date.now() - stats.mtimeMs > UNUSED) await rm(join(folder, name)).catch(() => undefined);
  }
}

async function copyOf(path: string, write: (copy: string) => Promise<void>): Promise<string> {
  const [folder, { size, mtimeMs }] = await Promise.all([ownFolder(), stat(path)]);
  const copy = join(folder, createHash('sha256').update(`${path} ${size} ${mtimeMs}`).digest('hex').slice(0, 32));
  if (await kindOf(copy)) return utimes(copy, new Date(), new Date()).then(() => copy);
  await removeUnused(folder);
  const partial = `${copy}.${randomUUID()}`;
  try {
    await write(partial);
    await rename(partial, copy);
    return copy;
  } catch (cause) {
    await rm(partial, { force: true });
    if ((cause as NodeJS.ErrnoException).code !== 'ENOSPC') throw cause;
    throw new InputError(
      `${path}: has to be read from a copy, for which ${folder} has no room. Set TMPDIR to a larger disk`,
      {
        cause,
      },
    );
  }
}

/** Of a SQLite file. `settle` must take the write-ahead log, which is copied too, into the file. */
export function writableCopy(path: string, settle: (copy: string) => Promise<void>): Promise<string> {
  return copyOf(path, async (copy) => {
    for (const suffix of (await kindOf(`${path}-wal`)) ? ['', '-wal'] : [''])
      await pipeline(createReadStream(path + suffix), createWriteStream(copy + suffix));
    await settle(copy);
  });
}

/** Of a file that zstd compressed as a whole. It may be of any size, which rules out the decoder of chunks. */
export function unpackedCopy(path: string, onProgress?: (share: number) => void): Promise<string> {
  return copyOf(path, async (copy) => {
    const [{ Decompress }, { size }] = await Promise.all([import('fzstd'), stat(path)]);
    const input = createReadStream(path, { highWaterMark: 2 ** 18 });
    async function* unpack(packed: AsyncIterable<Buffer>): AsyncGenerator<Uint8Array> {
      const blocks: Uint8Array[] = [];
      const decoder = new Decompress((block) => blocks.push(block));
      const push = (bytes: Uint8Array, isLast: boolean): Uint8Array[] => {
        try {
          decoder.push(bytes, isLast);
        } catch (error) {
          throw new InputError(`${path}: is truncated, or not compressed with zstd (${messageOf(error)})`);
        }
        return blocks.splice(0);
      };
      for await (const bytes of packed) {
        yield* push(bytes, false);
        onProgress?.(input.bytesRead / size);
      }
      yield* push(new Uint8Array(), true);
    }
    await pipeline(input, unpack, createWriteStream(copy));
  });
}
