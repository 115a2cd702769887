import { fromLocal, toLocal, type Point2 } from '../../src-shared/geometry/planar';
import type { Vector3 } from '../../src-shared/geometry/pose';
import type { ScenePoints, SceneQueries } from '../../src-shared/model/scene';
import { nearestInTime } from '../../src-shared/timeline';
import { ownerOf } from '../method/lidars';
import { TIME_STEP } from '../method/observation/returns';
import type { PlacedScan } from '../method/observation/scans';
import { placedScanOf, scansOf } from '../method/observation/stage';
import type { Run } from '../method/stage';
import { indicesOf } from '../method/units';
import { boxToGrid } from '../method/world';
import { wholeScanOf } from './whole-scans';

type Query<K extends keyof SceneQueries> = Parameters<SceneQueries[K]>[0];

/** A query reads at most this many frames, spread evenly over those that it names. */
const MAX_FRAMES = 160;

function spread<T>(items: T[], most: number): T[] {
  return items.length <= most
    ? items
    : Array.from({ length: most }, (_, i) => items[Math.floor((i * items.length) / most)]);
}

/** Numbers kept of a point. */
const FIELDS = 8;

/** Keeps an even share of the points that it is given, in bounded memory. */
class PointCollector {
  /** Seconds from the first frame to the one whose points are being added. */
  elapsed = 0;
  private values: number[] = [];
  private stride = 1;
  private offered = 0;
  private hasIntensity = false;

  constructor(
    private readonly limit: number,
    private readonly agents: Run['agents'],
  ) {}

  /** Return `i` of the scan, at this place. `late` is in seconds. */
  add(x: number, y: number, z: number, { agent, polar: { returns } }: PlacedScan, i: number, late: number): void {
    if (this.offered++ % this.stride !== 0) return;
    const intensity = returns.intensity?.[i] ?? 0;
    this.values.push(x, y, z, ownerOf(this.agents, agent), returns.height[i], late, intensity, this.elapsed);
    this.hasIntensity ||= returns.intensity !== undefined;
    if (this.values.length < FIELDS * 4 * this.limit) return;
    this.values = this.values.filter((_, k) => k % (2 * FIELDS) < FIELDS);
    this.stride *= 2;
  }

  build(origin: Vector3): ScenePoints {
    const held = this.values.length / FIELDS;
    const count = Math.min(held, this.limit);
    const points: ScenePoints = {
      origin,
      xyz: new Float32Array(3 * count),
      agent: new Uint8Array(count),
      height: new Uint8Array(count),
      delay: new Int16Array(count),
      ...(this.elapsed !== 0 && { elapsed: new Float32Array(count) }),
      ...(this.hasIntensity && { intensity: new Uint8Array(count) }),
    };
    for (let i = 0; i < count; i++) {
      const at = FIELDS * Math.floor((i * held) / count);
      for (let axis = 0; axis < 3; axis++) points.xyz[3 * i + axis] = this.values[at + axis];
      points.agent[i] = this.values[at + 3];
      points.height[i] = this.values[at + 4];
      points.delay[i] = Math.round(1000 * this.values[at + 5]);
      if (points.intensity) points.intensity[i] = this.values[at + 6];
      if (points.elapsed) points.elapsed[i] = this.values[at + 7];
    }
    return points;
  }
}

export async function pointsOf(run: Run, { first, last, limit, bounds, whole }: Query<'points'>): Promise<ScenePoints> {
  const frames = spread(
    indicesOf({ first: Math.max(0, first), last: Math.min(run.frames.length - 1, last) }),
    MAX_FRAMES,
  );
  const { x, y, z } = run.agents[0].scans[0].pose;
  const collector = new PointCollector(limit, run.agents);
  // Points of several frames stay aligned with each other, and are placed as the middle one's.
  const { gridPose } = run.frames[frames[frames.length >> 1] ?? 0];
  const [cos, sin] = [Math.cos(gridPose.yaw), Math.sin(gridPose.yaw)];
  const inReach = (sensor: Point2): boolean => {
    const at = fromLocal(gridPose, sensor);
    return (
      !bounds ||
      Math.max(bounds.minX - at.x, at.x - bounds.maxX, bounds.minY - at.y, at.y - bounds.maxY) < run.settings.range
    );
  };
  for (const frame of frames) {
    collector.elapsed = run.frames[frame].time - run.frames[frames[0]].time;
    for (const { agent, scan: index } of run.frames[frame].scans) {
      if (!inReach(run.placements[agent][index])) continue;
      const cached = await placedScanOf(run, agent, index);
      const scan = whole ? await wholeScanOf(run, cached, index) : cached;
      const { height, time } = scan.polar.returns;
      for (let i = 0; i < height.length; i++) {
        const east = gridPose.x + cos * scan.xOf(i) - sin * scan.yOf(i);
        const north = gridPose.y + sin * scan.xOf(i) + cos * scan.yOf(i);
        if (bounds && (east < bounds.minX || east > bounds.maxX || north < bounds.minY || north > bounds.maxY))
          continue;
        const late = scan.time + time[i] * TIME_STEP - run.frames[frame].time;
        collector.add(east - x, north - y, scan.zOf(i) - z, scan, i, late);
      }
    }
  }
  return collector.build([x, y, z]);
}

export async function pointsInBoxes(run: Run, { boxes, margin, limit }: Query<'pointsInBoxes'>): Promise<ScenePoints> {
  const collector = new PointCollector(limit, run.agents);
  for (const inWorld of spread(boxes, MAX_FRAMES)) {
    collector.elapsed = inWorld.time - boxes[0].time;
    const frame = nearestInTime(run.frames, inWorld.time);
    const box = boxToGrid(run.frames[frame].gridPose, inWorld);
    const reach = Math.hypot(box.length, box.width) + 2 * margin + 0.2 * Math.hypot(box.vx, box.vy);
    for (const scan of await scansOf(run, frame)) {
      const { height, time } = scan.polar.returns;
      for (let i = 0; i < height.length; i++) {
        if (Math.abs(scan.xOf(i) - box.x) > reach || Math.abs(scan.yOf(i) - box.y) > reach) continue;
        // The object has moved on between the box's time and the point's.
        const late = scan.time + time[i] * TIME_STEP - box.time;
        const { x, y } = toLocal(box, { x: scan.xOf(i) - late * box.vx, y: scan.yOf(i) - late * box.vy });
        const z = scan.zOf(i) - box.z;
        const inside = Math.abs(x) <= box.length / 2 + margin && Math.abs(y) <= box.width / 2 + margin;
        if (inside && Math.abs(z) <= box.height / 2 + margin) collector.add(x, y, z, scan, i, 0);
      }
    }
  }
  return collector.build([0, 0, 0]);
}
