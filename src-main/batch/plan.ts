import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { ChoiceError } from '../../src-formats/choice';
import { findPath, kindOf, stemOf } from '../../src-formats/files';
import { recognise, recordingsBelow } from '../../src-formats/layouts';
import { isBag, isRos2Folder } from '../../src-formats/layouts/bags/files';
import { MANIFEST_NAME } from '../../src-formats/layouts/manifest';
import { NOT_UNICODE, readText, UNDECODED } from '../../src-formats/text';
import { fileNameOf } from '../../src-shared/api/export';
import { PROJECT_EXTENSION } from '../../src-shared/api/project';
import { InputError } from '../../src-shared/errors';
import { Project } from '../project/project';
import type { BatchJob } from './job';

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
async function recordingsAt(path: string): Promise<string[]> {
  const recordings: string[] = [];
  const inner = await besideBags(path).catch((): string[] => []);
  try {
    recordings.push((await recognise(path)).path);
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
  for (const folder of await recordingsBelow(path))
    if (dirname(folder) !== path || !(await isRos2Folder(folder))) others.push(folder);
  return others;
}

async function nameOf(recording: string): Promise<string> {
  if (basename(recording) === MANIFEST_NAME) return basename(dirname(recording));
  return (await kindOf(recording)) === 'file' ? stemOf(recording) : basename(recording);
}

/** A file that cannot be read is left to its job, which then fails with the reason. */
async function belongsToAnother(project: string, recording: string): Promise<boolean> {
  const paths = existsSync(project)
    ? await Project.read(project, (opened) => [opened.recording.path, opened.recordingIfMoved]).catch(() => undefined)
    : undefined;
  return paths !== undefined && !paths.includes(recording);
}

/** Each project is named after its recording, with a digest of the path added where that name is another's. */
export async function planBatch(paths: string[], out: string, assignments: string[]): Promise<BatchJob[]> {
  const recordings = new Set<string>();
  for (const path of paths) for (const found of await recordingsAt(resolve(path))) recordings.add(found);

  const jobs = new Map<string, BatchJob>();
  for (const recording of recordings) {
    const name = fileNameOf(await nameOf(recording));
    const digest = createHash('sha256').update(recording).digest('hex').slice(0, 8);
    const [plain, distinct] = [name, `${name}-${digest}`].map((stem) => resolve(out, stem + PROJECT_EXTENSION));
    // In lower case, since some file systems ignore it.
    const taken = jobs.has(plain.toLowerCase()) || existsSync(distinct) || (await belongsToAnother(plain, recording));
    const project = taken ? distinct : plain;
    jobs.set(project.toLowerCase(), { recording, project, assignments });
  }
  return [...jobs.values()];
}
