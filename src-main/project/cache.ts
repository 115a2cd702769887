import { readdir, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import type { Scene } from '../../src-worker/engine';
import { explained, isUnwritable } from '../storage-errors';

export const cacheFolderOf = (project: string): string => `${project}.cache`;

/** Bytes. What a run removes meanwhile counts as nothing. */
export async function sizeOf(folder: string): Promise<number> {
  let total = 0;
  for (const entry of await readdir(folder, { withFileTypes: true }).catch(() => [])) {
    const path = join(folder, entry.name);
    total += entry.isDirectory() ? await sizeOf(path) : ((await stat(path).catch(() => undefined))?.size ?? 0);
  }
  return total;
}

export function clearCache(project: string): Promise<void> {
  return rm(cacheFolderOf(project), { recursive: true, force: true, maxRetries: 3 });
}

/**
 * A scene that keeps what it computes in `folder`, or in a spare one if that cannot be written, as on read-only
 * storage. What `folder` already holds is used for as long as it is enough.
 */
export function cachingScene(sceneIn: (folder: string) => Scene, folder: string, spareFolder: () => string): Scene {
  const first = sceneIn(folder);
  let spare: Scene | undefined;
  return {
    async ask(name, query) {
      if (!spare) {
        try {
          return await first.ask(name, query);
        } catch (error) {
          if (!isUnwritable(error)) throw explained(error, folder);
        }
      }
      const place = spareFolder();
      spare ??= sceneIn(place);
      return spare.ask(name, query).catch((error) => Promise.reject(explained(error, place)));
    },
  };
}
