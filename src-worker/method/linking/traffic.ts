import { covers } from '../../../src-shared/geometry/footprint';
import type { Footprint } from '../../../src-shared/model/labels';
import { distance, toLocal, type PlanarPose } from '../../../src-shared/geometry/planar';
import { BucketIndex } from '../../numeric/bucket-index';
import { ramp, type Values } from '../scoring/features';

/** A place where a road user was, and how it faced. */
export interface Presence extends PlanarPose {
  /** The same for all places of one road user. */
  owner: unknown;
  /** From -1 to 1: how sure it is that it faced this way rather than the other. */
  sureness: number;
  stands: boolean;
}

/** Metres within which traffic says anything of a place. */
const REACH = 25;
/** Metres ahead and behind that count as next in line, and the cosine within which two vehicles are parallel. */
const NEXT_IN_LINE = 8;
const PARALLEL = 0.94;
/** The log odds that a vehicle faces as the one before it does, and the metres aside over which they fade. */
const SAME_WAY = 2.5;
const FADING = 3.5;

/** Where the credible road users of one kind drove, walked or stood. */
export class Traffic {
  private readonly index: BucketIndex;

  constructor(private readonly presences: Presence[]) {
    this.index = new BucketIndex(
      presences.map(({ x }) => x),
      presences.map(({ y }) => y),
      REACH / 2,
    );
  }

  /** Vehicles stand in lanes and rows, and face with them. `facing` is in log odds. */
  ofVehicle(box: Footprint): { values: Values<'vehicle'>; facing: number } {
    const others = this.about(box);
    const lines = new Map<unknown, { aside: number; vote: number }>();
    for (const other of others) {
      const agreement = Math.cos(other.yaw - box.yaw);
      const { x, y } = toLocal(box, other);
      const aside = Math.hypot(y, Math.max(0, Math.abs(x) - NEXT_IN_LINE) / 4);
      if (Math.abs(agreement) > PARALLEL && aside < (lines.get(other.owner)?.aside ?? Infinity))
        lines.set(other.owner, { aside, vote: Math.sign(agreement) * other.sureness });
    }
    let [aside, votes, voters] = [Infinity, 0, 0];
    for (const line of lines.values()) {
      aside = Math.min(aside, line.aside);
      votes += line.vote * Math.exp(-line.aside / FADING);
      voters += Math.exp(-line.aside / FADING);
    }
    return {
      values: {
        outOfLine: ramp(aside, 0.5, 7),
        remote: ramp(nearestOf(others, box), 5, REACH),
      },
      // A busy lane says no more than one vehicle in it does.
      facing: (SAME_WAY * votes) / Math.max(1, voters / 2),
    };
  }

  /** People stand where people walk. */
  ofPerson(box: Footprint): { values: Values<'person'>; facing: number } {
    return { values: { lonely: ramp(nearestOf(this.about(box), box), 1.5, REACH / 2) }, facing: 0 };
  }

  /** What stands on the same ground is another view of the same thing, and vouches for nothing. */
  private about(box: Footprint): Presence[] {
    return this.index
      .near(box.x, box.y, REACH)
      .map((k) => this.presences[k])
      .filter((other) => !other.stands || !covers(box, other, 0.5));
  }
}

function nearestOf(others: Presence[], box: PlanarPose): number {
  return others.reduce((least, other) => Math.min(least, distance(other, box)), Infinity);
}
