import { readdir, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';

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
