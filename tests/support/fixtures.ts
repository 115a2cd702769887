import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Track } from '../../src-shared/model/labels';
import { sum } from '../../src-shared/statistics';

/** Copies the project that stands for a format version into `folder`, and gives its path. */
export function copyOfFormat(version: number, folder: string): string {
  const path = join(folder, 'old.gridtruth');
  copyFileSync(join(import.meta.dirname, `../fixtures/format-${version}.gridtruth`), path);
  return path;
}

/** Tracks, boxes, and a sum that any lost or swapped number changes. */
export function digestOf(tracks: Track[]) {
  const boxes = tracks.flatMap((track) => track.boxes);
  const weighted = boxes.map(
    (b) =>
      b.time + b.x + 2 * b.y + 3 * b.z + 4 * b.length + 5 * b.width + 6 * b.height + 7 * b.yaw + 8 * b.vx + 9 * b.vy,
  );
  return [tracks.length, boxes.length, Number(sum(weighted).toFixed(4))];
}
