/* The model that a project's settings name: finding it, and knowing it again. */
import { existsSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import { fileOf } from '../../src-shared/api/detectors';
import { InputError, isInputError } from '../../src-shared/errors';
import { NO_DETECTOR } from '../../src-shared/model/detector';
import type { RunIndex } from '../../src-shared/model/run';
import type { Settings } from '../../src-shared/model/settings';
import { digestOf } from '../../src-worker/runtime/net';

/** For each model that a project has named: the way to it from the project's folder. */
export type ModelWays = [model: string, way: string][];

export function withWayTo(ways: ModelWays, model: string, project: string): ModelWays {
  return [...new Map(ways).set(model, relative(dirname(project), model).replaceAll('\\', '/'))];
}

/** With the model where it is now, if it has moved along with the project. */
export function withModelFollowed(settings: Settings, ways: ModelWays, project: string): Settings {
  const way = new Map(ways).get(settings.detector);
  if (way === undefined || existsSync(settings.detector)) return settings;
  const moved = resolve(dirname(project), way);
  return existsSync(moved) ? { ...settings, detector: moved } : settings;
}

export const isModelMissing = ({ detector }: Settings): boolean => detector !== NO_DETECTOR && !existsSync(detector);

/** Refuses settings whose model a run could not use, and says how to go on. */
export async function requireModel(settings: Settings): Promise<void> {
  const { detector, flowSource } = settings;
  if (isModelMissing(settings)) {
    const without = `--set detector=none${flowSource === 'detector' ? ' --set flowSource=optimised' : ''}`;
    throw new InputError(
      `${detector}: there is no such model. Name it where it is now, or go on without it: ` +
        `remove it in the run settings, or add ${without}.`,
    );
  }
  if (detector === NO_DETECTOR && flowSource === 'detector')
    throw new InputError(
      'flowSource=detector: needs a model. Add --set detector=MODEL.onnx, or --set flowSource=optimised.',
    );
  await digestOf(detector);
}

/** Whether the file is the very model that the run used, or both are none. */
export async function isModelOf({ stages }: RunIndex, detector: string): Promise<boolean> {
  try {
    return (await digestOf(detector)) === stages.detector;
  } catch (error) {
    if (isInputError(error)) return false;
    throw error;
  }
}

/** The model that the run used, if any. */
export function modelOf(index: RunIndex | undefined): { name: string; digest: string } | undefined {
  return index?.stages.detector ? { name: fileOf(index.settings.detector), digest: index.stages.detector } : undefined;
}

/** For what is handed to others, who are not to learn the user's folders. */
export const withoutFolders = (settings: Settings): Settings => ({ ...settings, detector: fileOf(settings.detector) });
