import type { BackgroundMap } from '../background/map';
import type { FusedFrame } from '../fusion/fused-frame';
import { FREE_MASSES } from '../observation/masses';
import { Machine } from './machine';

/* What several kernels look up of a frame. */

const mapped = new Machine();
let held: { blocks: BackgroundMap['blocks']; mark: number } | undefined;

/** A machine that holds the map and is otherwise free. Successive frames have the same blocks, which then stay in it. */
export function beginWithMap({ blocks }: BackgroundMap): Machine {
  if (held?.blocks.length !== blocks.length || held.blocks.some(({ digest }, k) => digest !== blocks[k].digest)) {
    mapped.begin();
    const table = blocks.flatMap(({ column, row, digest: { bytes, dwells } }) => [
      column,
      row,
      ...[bytes, dwells.latest, dwells.spans].map((array) => mapped.put(array)),
    ]);
    mapped.kernels.useMap(mapped.put(new Int32Array(table)), blocks.length);
    held = { blocks, mark: mapped.mark() };
  }
  mapped.begin(held.mark);
  return mapped;
}

/** Lets the machine's kernels look up the frame's free space. */
export function putRays(machine: Machine, { scans, settings }: FusedFrame): void {
  machine.kernels.startRays(scans.length, machine.put(FREE_MASSES[settings.masses]));
  for (const { polar, sensor, cos, sin } of scans) {
    const { start, reach, runs } = polar.transmissions;
    machine.kernels.addRays(machine.put(start), machine.put(reach), machine.put(runs), sensor.x, sensor.y, cos, sin);
  }
}
