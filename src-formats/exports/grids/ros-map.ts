import { encode } from 'fast-png';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { PlanarPose } from '../../../src-shared/geometry/planar';
import { P } from '../../../src-shared/grid/background';
import { THETA } from '../../../src-shared/grid/mass';
import type { MapSheet } from './sheets';

/** The greys that map_saver writes, and the thresholds that map_server reads them back with. */
const GREY = { free: 254, occupied: 0, unknown: 205 };
const THRESHOLDS = ['occupied_thresh: 0.65', 'free_thresh: 0.196'];

/** NAME.png and NAME.yaml, for ROS's map_server. */
export async function writeRosMap(folder: string, name: string, sheet: MapSheet, origin: PlanarPose): Promise<void> {
  const { columns: width, rows: height } = sheet.window;
  const greys = sheet.state.map((state) => (state === P ? GREY.free : state === THETA ? GREY.unknown : GREY.occupied));
  const data = new Uint8Array(greys.length);
  // An image begins with its top row.
  for (let row = 0; row < height; row++)
    data.set(greys.subarray(row * width, (row + 1) * width), (height - 1 - row) * width);
  await writeFile(join(folder, `${name}.png`), encode({ width, height, data, channels: 1, depth: 8 }));
  const lines = [
    `image: ${name}.png`,
    'mode: trinary',
    `resolution: ${sheet.source.index.settings.cellSize}`,
    `origin: [${origin.x.toFixed(6)}, ${origin.y.toFixed(6)}, ${origin.yaw.toFixed(9)}]`,
    'negate: 0',
    ...THRESHOLDS,
  ];
  await writeFile(join(folder, `${name}.yaml`), `${lines.join('\n')}\n`);
}
