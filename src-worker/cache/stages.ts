import { createHash } from 'node:crypto';
import { readdir, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import type { Agent } from '../../src-shared/model/recording';
import type { RunInput } from '../../src-shared/model/run';
import type { Settings } from '../../src-shared/model/settings';
import { CACHE_VERSION } from './artifact';

const STAGE_FOLDER = /^[a-z]+-[0-9a-f]{16}$/;

function folderName(stage: string, ...inputs: unknown[]): string {
  return `${stage}-${createHash('sha1')
    .update(JSON.stringify([CACHE_VERSION, inputs]))
    .digest('hex')
    .slice(0, 16)}`;
}

async function fileStamps({ scans }: Agent): Promise<string[]> {
  const paths = new Set(
    scans.flatMap(({ source }) => (source.classes ? [source.path, source.classes] : [source.path])),
  );
  const stamp = (path: string): Promise<string> =>
    stat(path).then(
      ({ size, mtimeMs }) => `${size} ${mtimeMs}`,
      () => 'missing',
    );
  return Promise.all([...paths].map(stamp));
}

/** Each stage's folder in the cache, named after all that its results depend on. */
export async function stageFolders({ agents, settings }: RunInput): Promise<Record<string, string>> {
  const stamps = await Promise.all(agents.map(fileStamps));
  const scans = agents.map((agent, i) => folderName('scans', agent, stamps[i], settings.range, settings.groundLoss));
  const alignment = folderName('alignment', scans, settings.refinePoses);
  const background = folderName('background', alignment, settings.cellSize);
  const { masses, freeRun, occupiedRun, estimator, maxSpeed } = settings;
  const dynamics = folderName('dynamics', background, masses, freeRun, occupiedRun, estimator, maxSpeed);
  return {
    ...Object.fromEntries(scans.map((name, i) => [`scans${i}`, name])),
    alignment,
    background,
    dynamics,
    ...lastFolders(dynamics, settings),
  };
}

function lastFolders(dynamics: string, { segmentation, tracking }: Settings): Record<string, string> {
  const clusters = folderName('clusters', dynamics, segmentation, tracking);
  return { clusters, objects: folderName('objects', clusters) };
}

/**
 * Removes what earlier runs left, so that the cache does not grow with every setting that is tried. What differs only
 * in `tracking` stays: it is small, and people switch that to and fro.
 */
export async function pruneCache({ cacheFolder, settings }: RunInput, stages: Record<string, string>): Promise<void> {
  const switched = lastFolders(stages.dynamics, { ...settings, tracking: !settings.tracking });
  const current = new Set([stages, switched].flatMap((folders) => Object.values(folders)));
  for (const name of await readdir(cacheFolder)) {
    if (STAGE_FOLDER.test(name) && !current.has(name))
      await rm(join(cacheFolder, name), { recursive: true, force: true });
  }
}
