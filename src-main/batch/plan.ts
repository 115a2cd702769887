import { readdir } from 'node:fs/promises';
import { basename, dirname, resolve } from 'node:path';
import { kindOf, stemOf } from '../../src-formats/files';
import { MANIFEST_NAME } from '../../src-formats/layouts/manifest';
import { fileNameOf } from '../../src-shared/api/export';
import { PROJECT_EXTENSION } from '../../src-shared/api/project';
import { entryOf } from '../../src-shared/groups';
import { Project } from '../project/project';
import { withDigest, withoutDigest, type BatchJob } from './job';
import { identityAt, isSameRecording, originOf, type Origin } from './origin';
import { recordingsAt } from './recordings';

async function nameOf(recording: string): Promise<string> {
  if (basename(recording) === MANIFEST_NAME) return basename(dirname(recording));
  return (await kindOf(recording)) === 'file' ? stemOf(recording) : basename(recording);
}

interface Earlier extends Origin {
  project: string;
}

/** The files in `out`, under each path that they may stand in for: their own, and that without a digest. In lower case. */
async function filesIn(out: string): Promise<Map<string, string[]>> {
  const files = new Map<string, string[]>();
  for (const name of (await readdir(out).catch(() => [])).sort()) {
    const file = resolve(out, name);
    for (const key of new Set([file, withoutDigest(file)].map((path) => path.toLowerCase())))
      entryOf(files, key, () => []).push(file);
  }
  return files;
}

/** A file that cannot be read is left to its job, which then fails with the reason. */
async function originsOf(projects: string[] = []): Promise<Earlier[]> {
  const origins: Earlier[] = [];
  for (const project of projects) {
    const origin = await Project.read(project, originOf).catch(() => undefined);
    if (origin) origins.push({ ...origin, project });
  }
  return origins;
}

async function projectOf(recording: string, candidates: Earlier[]): Promise<string | undefined> {
  const named = candidates.find(({ paths }) => paths.includes(recording));
  if (named || candidates.length === 0) return named?.project;
  const identity = await identityAt(recording);
  for (const candidate of candidates) if (await isSameRecording(candidate, identity)) return candidate.project;
  return undefined;
}

/** A recording keeps the project that it has in `out`. A new one is named after it, with a digest where that name is another's. */
export async function planBatch(paths: string[], out: string, assignments: string[]): Promise<BatchJob[]> {
  const recordings = new Set<string>();
  for (const path of paths) for (const found of await recordingsAt(resolve(path))) recordings.add(found);
  const files = await filesIn(out);

  // Both by paths in lower case, since some file systems ignore it.
  const [jobs, earlier] = [new Map<string, BatchJob>(), new Map<string, Earlier[]>()];
  for (const recording of recordings) {
    const plain = resolve(out, fileNameOf(await nameOf(recording)) + PROJECT_EXTENSION);
    const key = plain.toLowerCase();
    const namesakes = earlier.get(key) ?? (await originsOf(files.get(key)));
    earlier.set(key, namesakes);
    const unclaimed = namesakes.filter(({ project }) => !jobs.has(project.toLowerCase()));
    const isTaken = jobs.has(key) || namesakes.some(({ project }) => project.toLowerCase() === key);
    const project = (await projectOf(recording, unclaimed)) ?? (isTaken ? withDigest(plain, recording) : plain);
    jobs.set(project.toLowerCase(), { recording, project, assignments });
  }
  return [...jobs.values()];
}
