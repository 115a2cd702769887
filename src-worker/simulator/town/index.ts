import { distance } from '../../../src-shared/geometry/planar';
import { Random } from '../../../src-shared/random';
import type { Ground, Lidar, Scenario, SimulatedAgent } from '../scenario';
import { CYCLE_LANE, END, LANE, PARKING_STRIP, SIDE_STREET, SIDES, Site, type Street } from './site';
import { addBystanders, addFurniture, addPlots, addWalkers } from './surroundings';
import { addCyclists, addKerbside, addSideStreet, addTraffic, RECORDER } from './traffic';

const VIEWPOINTS = ['mast', 'driving', 'queueing'] as const;

export interface TownOptions {
  seed: number;
  lidar?: Partial<Lidar>;
  /** Seconds; from 12 to 20, by the seed, if left out. */
  duration?: number;
  /** Where the LiDAR is. Successive seeds take these in turn if it is left out. */
  viewpoint?: (typeof VIEWPOINTS)[number];
}

function streetOf(random: Random): Street {
  const lanes = random.pick([1, 1, 2]);
  const kerb = lanes * LANE + CYCLE_LANE + PARKING_STRIP;
  const [frontage, crossing] = [kerb + random.between(4, 6), random.between(10, 25)];
  return { lanes, hand: random.pick([1, 1, -1]), kerb, frontage, crossing };
}

/** A gentle hill, a cambered road, kerbs, and land that rises or falls behind the pavements. */
// prettier-ignore
function groundOf({ kerb, frontage }: Street, random: Random): Ground {
  const rise = (most: number): number => random.between(-most, most);
  return {
    alongX: [[-2 * END, rise(4)], [rise(30), 0], [2 * END, rise(4)]],
    alongY: [
      [-END, rise(1.5)], [-frontage, 0.08], [-kerb - 0.1, 0.04], [-kerb, -0.08], [0, 0],
      [kerb, -0.08], [kerb + 0.1, 0.04], [frontage, 0.08], [END, rise(1.5)],
    ],
  };
}

/** A mast at a corner of the crossing. Its pole ends well below the LiDAR, so as to hide little. */
function addMast(site: Site): SimulatedAgent['mast'] {
  const { random, street } = site;
  const place = { x: street.crossing - SIDE_STREET - 2, y: random.pick(SIDES) * (street.kerb + 0.4), yaw: 0 };
  const height = random.between(3, 4.5);
  site.build({ kind: 'solid', ...place, length: 0.15, width: 0.15, height: height - 0.5 });
  return { ...place, yaw: random.between(0, 2 * Math.PI), height };
}

/** A street with queues, parked vehicles, people, and much that looks like them. The same options give the same scene. */
export function town({ seed, lidar, duration, viewpoint = VIEWPOINTS[seed % 3] }: TownOptions): Scenario {
  const random = new Random(seed);
  const [street, usualDuration] = [streetOf(random), Math.round(random.between(12, 20))];
  const site = new Site(street, duration ?? usualDuration, random);
  const ground = groundOf(street, random);
  const mast = viewpoint === 'mast' ? addMast(site) : undefined;
  addTraffic(site, viewpoint === 'mast' ? undefined : viewpoint);
  // What comes first has the right of way.
  for (const add of [addCyclists, addSideStreet, addKerbside, addPlots, addWalkers, addFurniture, addBystanders])
    add(site);
  const { roadUsers } = site;
  // No crown may swallow the mast's LiDAR.
  const scenery = site.scenery.filter(
    (item) => !mast || item.kind !== 'street-tree' || distance(item, mast) > item.height,
  );
  const agents = [{ id: RECORDER, mast, lidar }];
  return { name: `town-${seed}`, duration: site.duration, seed, ground, scenery, roadUsers, agents };
}
