import { CLASS_FACTS } from '../../../src-shared/model/classes';
import type { Track } from '../../../src-shared/model/labels';
import { firstAtOrAfter } from '../../../src-shared/timeline';
import { fitRectangle, outlineOf } from '../detection/rectangle';
import { COLUMN } from './columns';
import type { Gathering } from './gathering';
import { componentsOf } from './groups';
import { vehicleOf } from './vehicles';

/**
 * Each cluster of the map's static cells that has a vehicle's size, as in collaborative grid mapping, section 6.4. It
 * is labelled from its first slot to its last.
 */
export function staticClusters(gathering: Gathering, frames: readonly { time: number }[]): Omit<Track, 'id'>[] {
  const grounded = gathering.columns.all.filter(({ top }) => top > 0);
  return componentsOf(grounded, 3 * COLUMN).flatMap((columns) => {
    const { length, width } = fitRectangle(outlineOf(columns));
    const slots = columns.reduce((all, column) => all | column.slots, 0);
    const vehicle = vehicleOf({ columns, slots }, gathering, []);
    if (!vehicle) return [];
    const { box, groundZ, seen } = vehicle;
    const { usual, largest } = CLASS_FACTS[vehicle.class];
    const fits = (key: 'length' | 'width', size: number): boolean =>
      size > 0.6 * usual[key] && size < 1.1 * largest[key];
    if (!fits('length', length) || !fits('width', width) || seen.height < 0.8 * usual.height) return [];
    const from = gathering.slots[31 - Math.clz32(slots & -slots)].time;
    const until = gathering.slots[32 - Math.clz32(slots)]?.time ?? Infinity;
    const boxes = frames
      .slice(firstAtOrAfter(frames, from), firstAtOrAfter(frames, until))
      .map(({ time }) => ({ time, ...box, z: groundZ + box.height / 2, vx: 0, vy: 0 }));
    return [{ class: vehicle.class, motion: 'static', boxes }];
  });
}
