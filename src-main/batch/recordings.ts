import { existsSync } from 'node:fs';
import { dirname, resolve, sep } from 'node:path';
import { ChoiceError } from '../../src-formats/choice';
import { contains, findPath, kindOf, listFiles, listFolders } from '../../src-formats/files';
import { recognise, recordingsBelow } from '../../src-formats/layouts';
import { isBag, isRos2Folder } from '../../src-formats/layouts/bags/files';
import { MANIFEST_NAME } from '../../src-formats/layouts/manifest';
import { NOT_UNICODE, readText, UNDECODED } from '../../src-formats/text';
import { PROJECT_EXTENSION } from '../../src-shared/api/project';
import { InputError } from '../../src-shared/errors';
import { cacheFolderOf } from '../project/cache';

/** One path to a line, absolute or relative to the list. Blank lines and those that start with `#` are passed over. */
export async function readList(file: string): Promise<string[]> {
  const lines = (await readText(file)).split('\n').map((line) => line.trim());
  const paths = lines.flatMap((line, index) => {
    if (!line || line.startsWith('#')) return [];
    if (line.includes(UNDECODED)) throw new InputError(`${file}, line ${index + 1}: ${NOT_UNICODE}`);
    return resolve(dirname(file), line.replace(/^"(.*)"$/, '$1'));
  });
  if (paths.length === 0) throw new InputError(`${file}: lists no recording.`);
  return paths;
}

/** A folder that holds several recordings stands for them all. A path that is none is left to its job to report. */
export async function recordingsAt(path: string): Promise<string[]> {
  const recordings: string[] = [];
  const inner = await besideBags(path).catch((): string[] => []);
  try {
    recordings.push((await recognise(path, Infinity)).path);
  } catch (error) {
    if (error instanceof ChoiceError && existsSync(path)) inner.unshift(...error.choices.map((choice) => choice.path));
    else recordings.push(path);
  }
  for (const other of inner) recordings.push(...(await recordingsAt(other)));
  return recordings;
}

/** A folder with loose bags opens as those, which would leave out the recordings in its subfolders. */
async function besideBags(path: string): Promise<string[]> {
  if ((await kindOf(path)) !== 'folder' || !(await isBag(path)) || (await findPath(path, MANIFEST_NAME))) return [];
  const others: string[] = [];
  for (const folder of await recordingsBelow(path, Infinity))
    if (dirname(folder) !== path || !(await isRos2Folder(folder))) others.push(folder);
  return others;
}

/** By prefix, since `contains` is too slow for every pair in a list of thousands. */
function within(folder: string, paths: string[]): string[] {
  const start = folder.endsWith(sep) ? folder : folder + sep;
  return paths.filter((path) => path.startsWith(start));
}

/** The folders and dead links that lie beside the `recordings` found below `root`, and gave none. `out` is not among them. */
export async function passedOver(root: string, recordings: string[], out: string): Promise<string[]> {
  const below = within(root, recordings);
  if (below.length === 0) return [];
  const passed: string[] = [];
  for (const folder of await listFolders(root)) {
    if (below.some((recording) => recording === folder || recording.startsWith(`${folder}#`))) continue;
    const isOurs = contains(folder, out) || folder.endsWith(cacheFolderOf(PROJECT_EXTENSION));
    if (within(folder, below).length > 0) passed.push(...(await passedOver(folder, below, out)));
    else if (!isOurs && !(await isRos2Folder(folder))) passed.push(folder);
  }
  for (const file of await listFiles(root)) if (!(await kindOf(file))) passed.push(file);
  return passed;
}
