import { overlapArea } from '../../../src-shared/geometry/footprint';
import { distance, type PlanarPose } from '../../../src-shared/geometry/planar';
import type { Vector3 } from '../../../src-shared/geometry/pose';
import type { Footprint } from '../../../src-shared/model/labels';
import type { Random } from '../../../src-shared/random';
import { furniture, model } from '../catalogue';
import { motionOf } from '../motion';
import type { Body, FurnitureKind, RoadUser, Scenery } from '../scenario';

/** A main street along the x axis, and a side street that crosses it. Metres. */
export interface Street {
  /** In each direction. */
  lanes: number;
  /** 1 where traffic keeps right, −1 where it keeps left. */
  hand: number;
  /** From the middle of the main street to its kerbs, and to the back of its pavements. */
  kerb: number;
  frontage: number;
  /** The x of the side street. */
  crossing: number;
}

export const LANE = 3.3;
export const CYCLE_LANE = 1.3;
export const PARKING_STRIP = 2.6;
/** Half the length of the built-up street, and half the width of the side street. */
export const [END, SIDE_STREET] = [75, 6];
export const SIDES = [-1, 1];

export type Sized = Omit<RoadUser, 'id' | 'place'> & { size: Vector3 };

/** Seconds between the instants at which collisions are sought. */
const STEP = 0.1;
/** Metres kept free about everything, which also covers what happens between those instants. */
const MARGIN = 0.06;

function touch(a: Footprint, b: Footprint): boolean {
  return distance(a, b) < (a.length + a.width + b.length + b.width) / 2 && overlapArea(a, b) > 0;
}

/** A scene under construction. It takes only what collides with nothing that it already has. */
export class Site {
  readonly roadUsers: RoadUser[] = [];
  readonly scenery: Scenery[] = [];
  /** Each thing's footprint at every step, or a single one if it never moves. */
  private readonly taken: Footprint[][] = [];

  constructor(
    readonly street: Street,
    readonly duration: number,
    readonly random: Random,
  ) {}

  /** One of these bodies, a little larger or smaller than usual. */
  draw(bodies: Body[]): Sized {
    const usual = model(this.random.pick(bodies));
    const [length, width, height] = usual.size;
    const vary = (share: number): number => 1 + this.random.between(-share, share);
    const scale = vary(0.07) * (usual.body === 'person' && this.random.uniform() < 0.08 ? 0.75 : 1);
    const stretch = vary(usual.class === 'truck' && usual.body !== 'articulated' ? 0.22 : 0.05);
    return { ...usual, size: [length * scale * stretch, width * Math.sqrt(scale), height * scale * vary(0.04)] };
  }

  admit(user: Sized, place: RoadUser['place'], id = `${user.body}-${this.roadUsers.length}`): boolean {
    const [length, width] = user.size;
    const at = motionOf({ ...user, id, place }, length);
    const steps = 'path' in place ? Math.ceil(this.duration / STEP) + 1 : 1;
    const free = this.reserve(Array.from({ length: steps }, (_, step) => ({ ...at(step * STEP), length, width })));
    if (free) this.roadUsers.push({ ...user, id, place });
    return free;
  }

  build(item: Scenery): void {
    if (this.reserve([item])) this.scenery.push(item);
  }

  /** Furniture of about its usual size, but for what `size` says. */
  furnish(kind: FurnitureKind, place: PlanarPose, size: Partial<Scenery> = {}): void {
    const { length, width, height } = furniture(kind);
    const [broad, tall] = [this.random.between(0.75, 1.3), this.random.between(0.8, 1.2)];
    this.build({ kind, length: length * broad, width: width * broad, height: height * tall, ...place, ...size });
  }

  reserve(footprints: Footprint[]): boolean {
    const own = footprints.map(({ x, y, yaw, length, width }) => ({
      x,
      y,
      yaw,
      length: length + 2 * MARGIN,
      width: width + 2 * MARGIN,
    }));
    const free = this.taken.every((other) => {
      const [long, short] = own.length > other.length ? [own, other] : [other, own];
      return !long.some((footprint, step) => touch(footprint, short[step] ?? short[0]));
    });
    if (free) this.taken.push(own);
    return free;
  }
}
