import { extensionOf, stemOf } from '../files';
import type { OpenContainer } from './container';
import { openSqlite } from './sqlite';
import { unpackedCopy } from './working-copy';

/** Their libraries load when first needed, which spares every start that needs none. */
export const CONTAINERS = new Map<string, () => Promise<OpenContainer>>([
  ['.mcap', async () => (await import('./mcap')).openMcap],
  ['.bag', async () => (await import('./ros1')).openRos1],
  ['.db3', async () => openSqlite],
]);

/** As `ros2 bag record --compression-mode file` leaves it: `drive_0.db3.zstd`. */
export const isPacked = (path: string): boolean => /\.zstd?$/i.test(path);

export const bagExtensionOf = (path: string): string => extensionOf(isPacked(path) ? stemOf(path) : path);

export const bagNameOf = (path: string): string => stemOf(isPacked(path) ? stemOf(path) : path);

export const isBagFile = (path: string): boolean => CONTAINERS.has(bagExtensionOf(path));

export async function plainFile(path: string, onProgress?: (share: number) => void): Promise<string> {
  return isPacked(path) ? unpackedCopy(path, onProgress) : path;
}
