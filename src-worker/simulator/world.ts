import { distance, type Point2 } from '../../src-shared/geometry/planar';
import { compose, IDENTITY, poseFromEuler, type Pose, type Vector3 } from '../../src-shared/geometry/pose';
import type { Box } from '../../src-shared/model/labels';
import { Random } from '../../src-shared/random';
import { heightAt, standingPose } from './ground';
import { motionOf, type Motion } from './motion';
import { solidsOf, type Solid } from './parts';
import { personParts, riderParts } from './people';
import type { Ground, RoadUser, Scenario, SimulatedAgent } from './scenario';
import { plainSolids, scenerySolids, USUAL_SIZES } from './shapes';
import { sectionsOf } from './vehicles';

/** Metres from a vehicle's roof to its LiDAR. */
const ROOF_MOUNT = 0.45;
/** Seconds on either side, for a velocity by central differences. */
const INSTANT = 1e-3;

export interface Actor extends RoadUser {
  index: number;
  size: Vector3;
  at: Motion;
}

/** A scenario's state at any time. */
export class World {
  readonly ground: Ground;
  readonly actors: Actor[];
  private readonly scenery: Solid[];
  private readonly seed: number;

  constructor({ ground = {}, scenery = [], roadUsers, seed = 1 }: Scenario) {
    this.seed = seed;
    this.ground = ground;
    this.scenery = scenery.flatMap((item, i) => scenerySolids(item, ground, new Random(seed, i)));
    this.actors = roadUsers.map((user, index) => {
      const size = user.size ?? USUAL_SIZES[user.class];
      return { ...user, index, size, at: motionOf(user, size[0]) };
    });
  }

  carrierOf(agent: SimulatedAgent): Actor {
    const carrier = this.actors.find(({ id }) => id === agent.id);
    if (!carrier) throw new Error(`Agent ${agent.id} has neither a mast nor a road user of that id.`);
    return carrier;
  }

  sensorPose(agent: SimulatedAgent, time: number): Pose {
    if (agent.mast) {
      const { x, y, yaw, height } = agent.mast;
      return poseFromEuler([x, y, heightAt(this.ground, x, y) + height], 0, 0, yaw);
    }
    const { size, at } = this.carrierOf(agent);
    return compose(standingPose(this.ground, at(time), size[0]), { ...IDENTITY, z: size[2] + ROOF_MOUNT });
  }

  actorsNear(place: Point2, range: number, time: number): Actor[] {
    return this.actors.filter(({ at, size }) => distance(at(time), place) <= range + size[0] / 2);
  }

  solidsNear(place: Point2, range: number, time: number): Solid[] {
    const moving = this.actorsNear(place, range, time).flatMap((actor) => this.solidsOf(actor, time));
    return moving.concat(
      this.scenery.filter(({ pose, reach }) => distance(pose, place) <= range + reach[0] + reach[1]),
    );
  }

  private solidsOf({ class: name, body, size, at, index }: Actor, time: number): Solid[] {
    const { travelled, ...place } = at(time);
    if (!body) return plainSolids(name, size, standingPose(this.ground, place, size[0]), travelled, index);
    if (body === 'person' || body === 'rider') {
      const gait = { time, travelled, speed: (at(time + INSTANT).travelled - travelled) / INSTANT };
      const parts = (body === 'person' ? personParts : riderParts)(new Random(this.seed, index), gait);
      const upright = poseFromEuler([place.x, place.y, heightAt(this.ground, place.x, place.y)], 0, 0, place.yaw);
      return solidsOf(parts, upright, size, index);
    }
    return sectionsOf(body, size).flatMap(({ parts, size: own, ahead }) => {
      const base = standingPose(this.ground, at(time, { ahead, length: own[0] }), own[0]);
      return solidsOf(parts, base, own, index);
    });
  }

  boxOf({ at, size: [length, width, height] }: Actor, time: number): Box {
    const [{ x, y, yaw }, before, after] = [at(time), at(time - INSTANT), at(time + INSTANT)];
    const [vx, vy] = [(after.x - before.x) / (2 * INSTANT), (after.y - before.y) / (2 * INSTANT)];
    return { time, x, y, z: heightAt(this.ground, x, y) + height / 2, length, width, height, yaw, vx, vy };
  }
}
