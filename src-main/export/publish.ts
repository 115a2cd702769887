import { createHash, randomBytes } from 'node:crypto';
import { lstat, mkdir, open, readdir, rename, rm, rmdir } from 'node:fs/promises';
import { hostname } from 'node:os';
import { basename, dirname, join, posix, resolve, sep } from 'node:path';
import { kindOf } from '../../src-formats/files';
import { OTHER_FRAMES } from '../../src-formats/labels/other-frames';
import { PROVENANCE_NAME, readProvenance, type Provenance } from '../../src-formats/labels/provenance';
import { PROJECT_EXTENSION } from '../../src-shared/api/project';
import { InputError } from '../../src-shared/errors';
import { codeOf, explained } from '../storage-errors';

/** Something is in the way that the user may choose to replace. */
export class ExistsError extends InputError {
  constructor(path: string) {
    super(`${path}: exists already. Give another path, or add --force to replace it.`);
  }
}

export interface Destination {
  path: string;
  kind: 'file' | 'folder';
  replace?: boolean;
  /** Of the earlier export that a folder may hold. */
  format?: string;
  /** Other paths in the same folder that are written with it. */
  beside?: string[];
}

const STAGING = /^\.gridtruth-(\d+)-([0-9a-f]{8})-[0-9a-f]{8}\.partial$/;
/** A process id means nothing on another machine that shares the folder. */
const MACHINE = createHash('sha256').update(hostname()).digest('hex').slice(0, 8);

/** Whether the folder is missing, or holds nothing of anyone's. */
export async function isVacant(folder: string): Promise<boolean> {
  return (await readdir(folder).catch(() => [])).every((name) => STAGING.test(name) || name === '.DS_Store');
}

async function checkFile(path: string, replace?: boolean): Promise<void> {
  if (path.endsWith('/') || path.endsWith(sep))
    throw new InputError(`${path}: names a folder, and this writes one file. Give a file's name.`);
  if (path.toLowerCase().endsWith(PROJECT_EXTENSION))
    throw new InputError(`${path}: is a project's name. Give another.`);
  const stats = await lstat(path).catch(() => undefined);
  if (!stats) return;
  if ((await kindOf(path)) === 'folder')
    throw new InputError(`${path}: is a folder, and this writes one file. Give a file's name.`);
  if (!stats.isFile() && !stats.isSymbolicLink())
    throw new InputError(`${path}: is not a regular file. Give a file's name.`);
  if (!replace) throw new ExistsError(path);
}

/** Even when asked, only an earlier export is replaced, so that a slip cannot cost a folder of the user's own. */
async function checkFolder({ path, replace, format }: Destination): Promise<void> {
  const kind = await kindOf(path);
  if (kind === 'file') throw new InputError(`${path}: is a file, and this writes a folder. Give a folder's name.`);
  if (await isVacant(path)) return;
  const earlier = await readProvenance(join(path, PROVENANCE_NAME));
  if (!earlier || earlier.format !== format)
    throw new InputError(
      `${path}: is not empty, and is not an earlier export in this format. Give a new or an empty folder.`,
    );
  if (!replace) throw new ExistsError(path);
}

export async function checkDestination(destination: Destination): Promise<void> {
  const { path, kind, replace, beside = [] } = destination;
  if (!path) throw new InputError('The path to write is empty.');
  if (path === '-') throw new InputError('-: this cannot be written to standard output. Give a path.');
  if (kind === 'folder') await checkFolder(destination);
  // A provenance whose export was deleted is in nobody's way.
  else
    for (const file of [path, ...beside])
      await checkFile(file, replace || (file !== path && (await readProvenance(file)) !== undefined));
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) !== 'ESRCH';
  }
}

/** Makes a hidden folder to write in, and clears away those that a killed process left there. */
async function stagingIn(folder: string): Promise<string> {
  await mkdir(folder, { recursive: true });
  for (const name of await readdir(folder)) {
    const [, owner, machine] = STAGING.exec(name) ?? [];
    if (machine === MACHINE && !isRunning(Number(owner)))
      await rm(join(folder, name), { recursive: true, force: true });
  }
  const staging = join(folder, `.gridtruth-${process.pid}-${MACHINE}-${randomBytes(4).toString('hex')}.partial`);
  await mkdir(staging);
  return staging;
}

/** Otherwise a power cut could leave an empty file under the final name, in place of the one that it replaced. */
async function flush(path: string): Promise<void> {
  const file = await open(path, 'r+');
  await file.sync().finally(() => file.close());
}

/** The files in a folder and below it, as paths from it with forward slashes. */
export async function filesBelow(folder: string): Promise<string[]> {
  const files: string[] = [];
  for (const entry of await readdir(folder, { withFileTypes: true })) {
    if (!entry.isDirectory()) files.push(entry.name);
    else for (const name of await filesBelow(join(folder, entry.name))) files.push(`${entry.name}/${name}`);
  }
  return files;
}

const GRID_FILE = /^(region\.json|odometry\.txt|(background|map|frames\/\d+)(-\d+-\d+)?\.(npz|png|yaml))$/;

/** The test of whether an export wrote a file. Version 0.1.0 kept no list, so only its fixed names are sure. */
function writtenBy({ files, format }: Provenance): (name: string) => boolean {
  const listed = new Set(files ?? [OTHER_FRAMES]);
  return (name) => listed.has(name) || (!files && format === 'grids' && GRID_FILE.test(name));
}

/** What an earlier export wrote goes. Whatever else the user keeps in the folder stays, also among the labels. */
async function replaceExport(from: string, to: string): Promise<void> {
  const [earlier, names] = [await readProvenance(join(to, PROVENANCE_NAME)), await filesBelow(from)];
  const [isOld, isNew] = [earlier && writtenBy(earlier), new Set(names)];
  const old = (await filesBelow(to)).filter((name) => isOld?.(name));
  for (const folder of new Set(['.', ...[...names, ...old].map((name) => posix.dirname(name))])) {
    await mkdir(join(to, folder), { recursive: true });
    for (const name of (await readdir(join(to, folder))).map((entry) => posix.join(folder, entry)))
      if (isOld?.(name) && !isNew.has(name)) await rm(join(to, name));
  }
  // The provenance first, so that an export that is cut off here is still known as one, and can be replaced.
  for (const name of names.sort((a, b) => Number(b === PROVENANCE_NAME) - Number(a === PROVENANCE_NAME)))
    await rename(join(from, name), join(to, name));
  // Loaders would take an emptied folder for a sequence. One that holds anything refuses to go.
  for (const name of old.filter((name) => !isNew.has(name)))
    for (let folder = posix.dirname(name); folder !== '.'; folder = posix.dirname(folder))
      await rmdir(join(to, folder)).catch(() => {});
}

/**
 * Has `write` make the file, or fill the folder, under a temporary name, and renames it once it is whole.
 * The files `beside` it are to be written beside the temporary one, under their own names.
 */
export async function publish(destination: Destination, write: (temporary: string) => Promise<void>): Promise<void> {
  const path = resolve(destination.path);
  let staging: string | undefined;
  try {
    await checkDestination(destination);
    // A folder that exists may be another disk than its parent, and a rename cannot cross disks.
    staging = await stagingIn((await kindOf(path)) === 'folder' ? path : dirname(path));
    const temporary = join(staging, basename(path) || 'export');
    if (destination.kind === 'folder') await mkdir(temporary);
    await write(temporary);
    await checkDestination(destination);
    if (destination.kind === 'file') {
      const names = [...(destination.beside ?? []), path].map((file) => basename(file));
      for (const name of names) await flush(join(staging, name));
      for (const name of names) await rename(join(staging, name), join(dirname(path), name));
    } else if (await kindOf(path)) await replaceExport(temporary, path);
    else await rename(temporary, path);
  } catch (error) {
    throw explained(error, destination.path);
  } finally {
    if (staging) await rm(staging, { recursive: true, force: true });
  }
}
