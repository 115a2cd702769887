import { wrapAngle } from '../../src-shared/geometry/planar';
import { compose, invert, rotationMatrix, transformPoint, type Pose } from '../../src-shared/geometry/pose';
import type { Random } from '../../src-shared/random';
import { groundDistance } from './ground';
import type { Solid } from './parts';
import type { Ground, Lidar } from './scenario';

export interface SimulatedScan {
  /** x, y, z and intensity of each return, in the sensor's frame. */
  points: Float32Array;
  /** Returns from each road user, by its index. */
  hits: Map<number, number>;
}

const [GROUND, SCENERY] = [-2, -1];
const INTENSITY = { ground: 0.15, scenery: 0.35, roadUser: 0.6 };
/** Returns nearer than this are lost, in metres. */
const BLIND = 0.5;
const SIDES = [-1, 1];

/** Radians, from the lowest up. A cubic about `densest`, as automotive sensors bunch their beams at the horizon. */
function elevationsOf({ beams, elevation: { lowest, densest, highest } }: Lidar): number[] {
  if (densest === undefined)
    return Array.from(
      { length: beams },
      (_, beam) => ((lowest + ((highest - lowest) * beam) / Math.max(1, beams - 1)) * Math.PI) / 180,
    );
  const spread = (u: number): number => 0.35 * u + 0.65 * u ** 3;
  const below = Math.sqrt(densest - lowest) / (Math.sqrt(densest - lowest) + Math.sqrt(highest - densest));
  return Array.from({ length: beams }, (_, beam) => {
    const u = beam / Math.max(1, beams - 1) - below;
    const offset = u < 0 ? (densest - lowest) * spread(u / below) : (highest - densest) * spread(u / (1 - below) || 0);
    return ((densest + offset) * Math.PI) / 180;
  });
}

/** Casts a LiDAR's rays as a renderer fills a depth buffer: each solid is tried only on the rays that point at it. */
export class Scanner {
  private readonly elevations: number[];
  /** Unit vectors, column after column. */
  private readonly rays: Float64Array;
  private readonly depths: Float64Array;
  private readonly owners: Int32Array;

  constructor(private readonly lidar: Lidar) {
    this.elevations = elevationsOf(lidar);
    this.rays = Float64Array.from(
      Array.from({ length: lidar.columns }, (_, column) => (2 * Math.PI * column) / lidar.columns).flatMap((azimuth) =>
        this.elevations.flatMap((up) => [
          Math.cos(up) * Math.cos(azimuth),
          Math.cos(up) * Math.sin(azimuth),
          Math.sin(up),
        ]),
      ),
    );
    this.depths = new Float64Array(lidar.columns * lidar.beams);
    this.owners = new Int32Array(this.depths.length);
  }

  scan(sensor: Pose, ground: Ground, solids: Solid[], random: Random): SimulatedScan {
    this.castOnGround(sensor, ground);
    const worldToSensor = invert(sensor);
    for (const solid of solids) this.castOn({ ...solid, pose: compose(worldToSensor, solid.pose) }, random);
    return this.returns(random);
  }

  private castOnGround(sensor: Pose, ground: Ground): void {
    const { rays, depths } = this;
    const [r, distanceAlong] = [rotationMatrix(sensor), groundDistance(ground, [sensor.x, sensor.y, sensor.z])];
    for (let ray = 0, at = 0; ray < depths.length; ray++, at += 3) {
      depths[ray] = distanceAlong(
        r[0] * rays[at] + r[1] * rays[at + 1] + r[2] * rays[at + 2],
        r[3] * rays[at] + r[4] * rays[at + 1] + r[5] * rays[at + 2],
        r[6] * rays[at] + r[7] * rays[at + 1] + r[8] * rays[at + 2],
      );
    }
    this.owners.fill(GROUND);
  }

  /** The columns and beams that may hit a solid in the sensor's frame. Columns may run past a full turn. */
  private silhouette({ pose, reach: [x, y, z] }: Solid): { columns: number[]; beams: number[]; nearest: number } {
    const corners = SIDES.flatMap((a) =>
      SIDES.flatMap((b) => SIDES.map((c) => transformPoint(pose, [a * x, b * y, c * z]))),
    );
    const bearing = Math.atan2(pose.y, pose.x);
    const turns = corners.map((corner) => wrapAngle(Math.atan2(corner[1], corner[0]) - bearing));
    const [left, right] = [Math.max(...turns), Math.min(...turns)];
    const { columns } = this.lidar;
    const columnOf = (turn: number): number => ((bearing + turn) / (2 * Math.PI) + 1) * columns;
    const depthsAhead = corners.map((corner) => corner[0] * Math.cos(bearing) + corner[1] * Math.sin(bearing));
    const nearest = Math.max(0, Math.min(...depthsAhead));
    const furthest = Math.max(...corners.map((corner) => Math.hypot(corner[0], corner[1])));
    const [bottom, top] = [Math.min, Math.max].map((pick) => pick(...corners.map((corner) => corner[2])));
    const [low, high] = [
      Math.atan2(bottom, bottom < 0 ? nearest : furthest),
      Math.atan2(top, top > 0 ? nearest : furthest),
    ];
    return {
      columns: left - right >= Math.PI ? [0, columns - 1] : [Math.ceil(columnOf(right)), Math.floor(columnOf(left))],
      beams: [this.elevations.filter((up) => up < low).length, this.elevations.filter((up) => up <= high).length - 1],
      nearest,
    };
  }

  private castOn(solid: Solid, random: Random): void {
    const { rays, depths, owners, lidar } = this;
    const { columns, beams, nearest } = this.silhouette(solid);
    if (columns[0] > columns[1] || beams[0] > beams[1]) return;
    // In the solid's frame, scaled so that the cuboid about it runs from −1 to 1.
    const eye = invert(solid.pose);
    const r = rotationMatrix(eye).map((value, i) => value / solid.reach[Math.floor(i / 3)]);
    const [ox, oy, oz] = [eye.x, eye.y, eye.z].map((value, axis) => value / solid.reach[axis]);
    const { round, radius, cuts, clarity } = solid;
    const [roundY, roundZ] = [round === 'xz' ? 0 : 1, round === 'xy' ? 0 : 1];
    const outside = ox * ox + roundY * oy * oy + roundZ * oz * oz - radius * radius;
    for (let column = columns[0]; column <= columns[1]; column++) {
      for (let beam = beams[0]; beam <= beams[1]; beam++) {
        const ray = (column % lidar.columns) * lidar.beams + beam;
        if (depths[ray] < nearest) continue;
        const dx = r[0] * rays[3 * ray] + r[1] * rays[3 * ray + 1] + r[2] * rays[3 * ray + 2];
        const dy = r[3] * rays[3 * ray] + r[4] * rays[3 * ray + 1] + r[5] * rays[3 * ray + 2];
        const dz = r[6] * rays[3 * ray] + r[7] * rays[3 * ray + 1] + r[8] * rays[3 * ray + 2];
        const sx = dx < 0 ? -1 : 1;
        const sy = dy < 0 ? -1 : 1;
        const sz = dz < 0 ? -1 : 1;
        let enter = Math.max(
          (-1 - sx * ox) / Math.abs(dx),
          (-1 - sy * oy) / Math.abs(dy),
          (-1 - sz * oz) / Math.abs(dz),
        );
        let leave = Math.min((1 - sx * ox) / Math.abs(dx), (1 - sy * oy) / Math.abs(dy), (1 - sz * oz) / Math.abs(dz));
        if (round) {
          const square = dx * dx + roundY * dy * dy + roundZ * dz * dz;
          const middle = -(ox * dx + roundY * oy * dy + roundZ * oz * dz) / square;
          const half = Math.sqrt(middle * middle - outside / square);
          enter = Math.max(enter, middle - half);
          leave = Math.min(leave, middle + half);
        }
        for (const cut of cuts) {
          const approach = cut[0] * dx + cut[1] * dy + cut[2] * dz;
          const crossing = (cut[3] - cut[0] * ox - cut[1] * oy - cut[2] * oz) / approach;
          if (1 / approach < 0) enter = Math.max(enter, crossing);
          else leave = Math.min(leave, crossing);
        }
        if (!(enter <= leave && leave > 0) || (clarity > 0 && random.uniform() < clarity)) continue;
        const depth = Math.max(0, enter) - (solid.porosity && solid.porosity * Math.log(1 - random.uniform()));
        if (depth > leave || depth >= depths[ray]) continue;
        depths[ray] = depth;
        owners[ray] = solid.owner;
      }
    }
  }

  private returns(random: Random): SimulatedScan {
    const { rays, depths, owners, lidar } = this;
    const [points, hits] = [new Float32Array(4 * depths.length), new Map<number, number>()];
    let at = 0;
    for (let ray = 0; ray < depths.length; ray++) {
      if (depths[ray] < BLIND || depths[ray] > lidar.range) continue;
      const depth = depths[ray] + lidar.noise * random.normal();
      const owner = owners[ray];
      points[at++] = depth * rays[3 * ray];
      points[at++] = depth * rays[3 * ray + 1];
      points[at++] = depth * rays[3 * ray + 2];
      points[at++] = owner === GROUND ? INTENSITY.ground : owner === SCENERY ? INTENSITY.scenery : INTENSITY.roadUser;
      if (owner >= 0) hits.set(owner, (hits.get(owner) ?? 0) + 1);
    }
    return { points: points.subarray(0, at), hits };
  }
}
