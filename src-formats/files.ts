import type { Stats } from 'node:fs';
import { readdir, readFile, stat } from 'node:fs/promises';
import { basename, extname, isAbsolute, join, relative, sep } from 'node:path';
import { InputError, isInputError, messageOf } from '../src-shared/errors';

const CAUSES: Record<string, string> = {
  ENOENT: 'no such file or folder',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EISDIR: 'is a folder, where a file is expected',
  ENOTDIR: 'is not a folder',
};

/** Runs a step that reads `path`, so that whatever the system or a library throws names the file. */
export async function reading<T>(path: string, step: () => T | Promise<T>): Promise<T> {
  try {
    return await step();
  } catch (error) {
    if (isInputError(error)) throw error;
    const cause = CAUSES[(error as NodeJS.ErrnoException | undefined)?.code ?? ''];
    throw new InputError(`${path}: ${cause ?? `cannot be read (${messageOf(error).split('\n')[0]})`}`, {
      cause: error,
    });
  }
}

/** A pipe or a device would never end. */
export function checkFile(stats: Stats, path: string, limit: number): void {
  if (!stats.isFile())
    throw new InputError(`${path}: ${stats.isDirectory() ? CAUSES.EISDIR : 'is not a regular file'}`);
  if (stats.size > limit)
    throw new InputError(`${path}: ${megabytes(stats.size)} is over the limit of ${megabytes(limit)}`);
}

export function readBytes(path: string, limit: number): Promise<Buffer> {
  return reading(path, async () => {
    checkFile(await stat(path), path, limit);
    return readFile(path);
  });
}

export function megabytes(bytes: number): string {
  return `${Math.ceil(bytes / 2 ** 20)} MB`;
}

export async function kindOf(path: string): Promise<'file' | 'folder' | undefined> {
  const stats = await stat(path).catch(() => undefined);
  return stats && (stats.isDirectory() ? 'folder' : 'file');
}

/** Numbers by their value, so that 9 comes before 10; the same on every machine, whatever its locale. */
export function naturalOrder(a: string, b: string): number {
  const [left, right] = [a, b].map((name) => name.toLowerCase().split(/(\d+)/));
  for (let i = 0; i < Math.min(left.length, right.length); i++) {
    const [x, y] = i % 2 ? [BigInt(left[i]), BigInt(right[i])] : [left[i], right[i]];
    if (x !== y) return x < y ? -1 : 1;
  }
  return left.length - right.length || (a < b ? -1 : Number(a > b));
}

/** What file managers and archivers leave behind. */
const STRAY = /^(\.|~\$|__MACOSX$|thumbs\.db$|desktop\.ini$)/i;

async function listEntries(folder: string, kind: 'file' | 'folder'): Promise<string[]> {
  const entries = await reading(folder, () => readdir(folder, { withFileTypes: true }));
  const names: string[] = [];
  for (const entry of entries) {
    if (STRAY.test(entry.name)) continue;
    const isFolder = entry.isSymbolicLink()
      ? (await kindOf(join(folder, entry.name))) === 'folder'
      : entry.isDirectory();
    if (isFolder === (kind === 'folder')) names.push(entry.name);
  }
  return names.sort(naturalOrder).map((name) => join(folder, name));
}

/** Paths in natural order, without stray files. Extensions are given in lower case with their dot, and match any case. */
export async function listFiles(folder: string, extensions?: readonly string[]): Promise<string[]> {
  const files = await listEntries(folder, 'file');
  return extensions ? files.filter((file) => extensions.includes(extensionOf(file))) : files;
}

export function listFolders(folder: string): Promise<string[]> {
  return listEntries(folder, 'folder');
}

/** Whether the path is the folder or lies below it. Links are not followed. */
export function contains(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}

export function extensionOf(path: string): string {
  return extname(path).toLowerCase();
}

export function stemOf(path: string): string {
  return basename(path, extname(path));
}

/** The path that exists, whatever the letter case and the composition of accents in its last `parts`. */
export async function findPath(folder: string, ...parts: string[]): Promise<string | undefined> {
  if (await kindOf(join(folder, ...parts))) return join(folder, ...parts);
  const plain = (name: string): string => name.normalize().toLowerCase();
  let path = folder;
  for (const part of parts) {
    const names = part === '..' ? [part] : await readdir(path).catch(() => []);
    const match = names.includes(part) ? part : names.find((name) => plain(name) === plain(part));
    if (match === undefined) return undefined;
    path = join(path, match);
  }
  return path;
}

/** As `findPath`, but the plain path where there is none, so that reading it reports the file as missing. */
export async function locate(folder: string, ...parts: string[]): Promise<string> {
  return (await findPath(folder, ...parts)) ?? join(folder, ...parts);
}
