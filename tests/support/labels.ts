import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';
import { poseFromEuler } from '../../src-shared/geometry/pose';
import type { Box, Track } from '../../src-shared/model/labels';
import type { Agent } from '../../src-shared/model/recording';

/** A car's box at the origin at time 0, unless told otherwise. */
export function boxOf(changes: Partial<Box> = {}): Box {
  return { time: 0, x: 0, y: 0, z: 0.75, length: 4, width: 2, height: 1.5, yaw: 0, vx: 0, vy: 0, ...changes };
}

export function trackOf(id: string, boxes: Partial<Box>[], changes: Partial<Track> = {}): Track {
  return { id, class: 'car', motion: 'dynamic', boxes: boxes.map(boxOf), ...changes };
}

/** A level sensor with a scan for each `[time, x, y, z, yaw]`. */
export function agentOf(id: string, scans: number[][]): Agent {
  return {
    id,
    kind: 'vehicle',
    scans: scans.map(([time, x, y, z, yaw], i) => ({
      time,
      pose: poseFromEuler([x, y, z], 0, 0, yaw),
      source: { path: join(tmpdir(), id, `${String(i).padStart(6, '0')}.bin`) },
    })),
  };
}

/** Makes new empty folders, all removed after the test file. */
export function folderMaker(): () => string {
  const root = mkdtempSync(join(tmpdir(), 'gridtruth-'));
  afterAll(() => rmSync(root, { recursive: true, force: true }));
  return () => mkdtempSync(join(root, 'case-'));
}
