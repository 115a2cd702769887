import { createHash } from 'node:crypto';
import { readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { RunIndex, RunInput } from '../../src-shared/model/run';
import type { Settings } from '../../src-shared/model/settings';
import { CACHE_VERSION } from './artifact';
import { stampsOf } from './stamps';

const STAGE_FOLDER = /^[a-z]+-[0-9a-f]{16}$/;

function folderName(stage: string, ...inputs: unknown[]): string {
  return `${stage}-${createHash('sha1')
    .update(JSON.stringify([CACHE_VERSION, inputs]))
    .digest('hex')
    .slice(0, 16)}`;
}

/** Each stage's folder in the cache, named after all that its results depend on; and the scans that they do without. */
export async function cacheLayoutOf({ agents, settings }: RunInput): Promise<Pick<RunIndex, 'stages' | 'absent'>> {
  const stamps = await Promise.all(agents.map(stampsOf));
  const scans = agents.map((agent, i) =>
    folderName('scans', agent, stamps[i].files, settings.range, settings.groundLoss),
  );
  const alignment = folderName('alignment', scans, settings.refinePoses);
  const background = folderName('background', alignment, settings.cellSize);
  const { masses, freeRun, occupiedRun, estimator, maxSpeed } = settings;
  const dynamics = folderName('dynamics', background, masses, freeRun, occupiedRun, estimator, maxSpeed);
  const stages = {
    ...Object.fromEntries(scans.map((name, i) => [`scans${i}`, name])),
    alignment,
    background,
    dynamics,
    ...lastFolders(dynamics, settings),
  };
  return { stages, absent: stamps.map(({ absent }) => absent) };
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
