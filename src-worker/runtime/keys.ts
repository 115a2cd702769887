import { createHash } from 'node:crypto';
import { readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { RunIndex } from '../../src-shared/model/run';
import type { MethodSettings } from '../../src-shared/model/settings';
import { CODE_HASHES, RUNTIME_HASH } from '../generated/code-hashes';
import type { Stage, Step } from '../method/stage';

/** Each stage's folder in the cache, by its name; an agent's own, by that name and its number; and under `recording` and `detector`, the keys that they derive from. */
export type Folders = Record<string, string>;

export function keyOf(...inputs: unknown[]): string {
  return createHash('sha1').update(JSON.stringify(inputs)).digest('hex').slice(0, 16);
}

/** A recording's key lists those of its agents. */
export const recordingKeyOf = (agentKeys: string[]): string => agentKeys.join('-');

/**
 * An agent's results of a stage that reads no other agent go where they would if it were the whole recording.
 * `detector` is the digest of the model that the settings name, which counts by its content and not by its path.
 */
export function foldersOf(steps: Step[], recording: string, given: MethodSettings, detector?: string): Folders {
  const settings = detector ? { ...given, detector } : given;
  const folders: Folders = { ...stageFoldersOf(steps, recording, settings), ...(detector && { detector }) };
  const agentKeys = recording.split('-');
  if (agentKeys.length === 1) return folders;
  agentKeys.forEach((key, agent) => {
    const alone = stageFoldersOf(steps, key, settings);
    for (const { stage } of steps) if (stage.ownAgentOnly) folders[`${stage.name} ${agent}`] = alone[stage.name];
  });
  return folders;
}

export function agentFolderOf(folders: Folders, { name }: Stage, agent: number): string | undefined {
  return folders[`${name} ${agent}`];
}

/** A stage's folder is named after its code, its settings, and the folders of the stages that it needs. */
function stageFoldersOf(steps: Step[], recording: string, settings: MethodSettings): Folders {
  const folders: Folders = { recording };
  for (const { stage, needs } of steps) {
    const late = needs.find(({ name }) => !folders[name]);
    if (late) throw new Error(`The stage ${stage.name} needs ${late.name}, which does not come before it.`);
    if (folders[stage.name]) throw new Error(`There are two stages named ${stage.name}.`);
    if (!CODE_HASHES[stage.name]) throw new Error(`The build has not seen the stage ${stage.name}.`);
    const own = [RUNTIME_HASH, CODE_HASHES[stage.name], stage.settings?.map((key) => settings[key])];
    folders[stage.name] = `${stage.name}-${keyOf(
      recording,
      own,
      needs.map(({ name }) => folders[name]),
    )}`;
  }
  return folders;
}

/**
 * The folders in which to look at a finished run. If other code made that run, its poses may differ from those that this
 * code would find, so it gets folders that no new run will use.
 */
export function foldersOfScene(steps: Step[], { stages, settings }: Pick<RunIndex, 'stages' | 'settings'>): Folders {
  const current = foldersOf(steps, stages.recording ?? '', settings, stages.detector);
  const isCurrent = stages.recording && Object.entries(stages).every(([name, folder]) => current[name] === folder);
  return isCurrent ? current : foldersOf(steps, keyOf(stages), settings, stages.detector);
}

/** Removes all stages' folders but these, so that the cache does not grow with every setting that is tried. */
export async function pruneCache(cacheFolder: string, kept: string[]): Promise<void> {
  for (const name of await readdir(cacheFolder)) {
    if (/^([a-z-]+-[0-9a-f]{16}|odometry)$/.test(name) && !kept.includes(name))
      await rm(join(cacheFolder, name), { recursive: true, force: true });
  }
}
