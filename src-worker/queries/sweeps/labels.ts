import { covers } from '../../../src-shared/geometry/footprint';
import { movedPoints } from '../../../src-shared/geometry/points';
import { P } from '../../../src-shared/grid/background';
import { THETA } from '../../../src-shared/grid/mass';
import type { Box } from '../../../src-shared/model/labels';
import { SURFACE, type LabelledSweep, type SweepQueries } from '../../../src-shared/model/sweep';
import { nearestInTime } from '../../../src-shared/timeline';
import { mapAround } from '../../method/map/stage';
import { maskedBody, MIN_RANGE } from '../../method/observation/levelling';
import { MIRRORED } from '../../method/observation/parameters';
import { placedScanOf } from '../../method/observation/stage';
import type { Run } from '../../method/stage';
import { boxToGrid } from '../../method/world';
import { BoxesByBearing, type NearBox } from './bearings';
import { joined, partsOf, sweepOf, type Part } from './parts';

type Query = Parameters<SweepQueries['labelledSweep']>[0];

/** Metres above the fitted ground. */
const HEIGHTS = {
  /** Returns up to here are the ground's, kerbs included; within a box, where tyres and feet reach down, only to here. */
  ground: 0.2,
  groundInBox: 0.06,
  /** Above this, branches and signs overhang free space. */
  traffic: 2.5,
};
/** Seconds by which a point's time may differ from a box's. */
const LATEST = 0.25;

/** Whether the map has a place as passable, with nothing fixed in the cells beside it. */
async function openGround(run: Run, { placed }: Part): Promise<(x: number, y: number) => boolean> {
  const [map, { cellSize }] = [await mapAround(run, [placed]), run.settings];
  return (x, y) => {
    const [column, row] = [Math.floor(x / cellSize), Math.floor(y / cellSize)];
    if (map.stateAt(column, row) !== P) return false;
    for (let k = 0; k < 9; k++) {
      const state = map.stateAt(column + (k % 3) - 1, row + Math.floor(k / 3) - 1);
      if (state !== P && state !== THETA) return false;
    }
    return true;
  };
}

/** Metres from a box's surface to a point measured at `time`; negative within it. It reaches down to the ground. */
function distanceTo(box: NearBox, x: number, y: number, z: number, time: number): number {
  const [dx, dy] = [x - box.x - (time - box.time) * box.vx, y - box.y - (time - box.time) * box.vy];
  return Math.max(
    Math.abs(box.cos * dx + box.sin * dy) - box.length / 2,
    Math.abs(box.cos * dy - box.sin * dx) - box.width / 2,
    z - box.z - box.height / 2,
    box.z - box.height / 2 - HEIGHTS.ground - z,
  );
}

async function labelsOf(
  run: Run,
  part: Part,
  boxes: Box[],
  query: Query,
): Promise<Omit<LabelledSweep, 'xyz' | 'intensity'>> {
  const { cloud, placed } = part;
  const scan = await placedScanOf(run, part.agent, part.scan);
  const isOpen = query.transients ? await openGround(run, part) : undefined;
  const body = maskedBody(run.agents[part.agent]);
  const around = new BoxesByBearing(boxes, placed, ({ vx, vy }) => 2 * query.margin + LATEST * Math.hypot(vx, vy));
  const xyz = movedPoints(cloud.xyz, { ...placed, x: 0, y: 0, z: 0 });
  const [box, surface] = [new Int32Array(cloud.count).fill(-1), new Uint8Array(cloud.count)];
  for (let i = 0; i < cloud.count; i++) {
    const [x, y, z] = [xyz[3 * i], xyz[3 * i + 1], xyz[3 * i + 2]];
    const range = Math.sqrt(x * x + y * y + z * z);
    if (range < MIN_RANGE || covers(body, { x: cloud.xyz[3 * i], y: cloud.xyz[3 * i + 1] })) {
      surface[i] = SURFACE.own;
      continue;
    }
    const height = placed.z + z - scan.groundAt({ x: placed.x + x, y: placed.y + y });
    let least = query.margin;
    for (const near of around.towards(x, y)) {
      const distance = distanceTo(near, x, y, z, scan.time + (cloud.timeOffsets?.[i] ?? 0));
      if (distance > least || height < (distance > 0 ? HEIGHTS.ground : HEIGHTS.groundInBox)) continue;
      [least, box[i]] = [distance, near.index];
    }
    if (Number.isNaN(height) || height < MIRRORED) surface[i] = SURFACE.unknown;
    else if (height < HEIGHTS.ground) surface[i] = SURFACE.ground;
    else if (height < HEIGHTS.traffic && isOpen?.(placed.x + x, placed.y + y)) surface[i] = SURFACE.transient;
    else surface[i] = SURFACE.structure;
  }
  return { box, surface };
}

export async function labelledSweep(run: Run, query: Query): Promise<LabelledSweep | null> {
  const parts = await partsOf(run, query);
  if (parts.length === 0) return null;
  const boxes = query.boxes.map((box) => boxToGrid(run.frames[nearestInTime(run.frames, box.time)].gridPose, box));
  const labels = [];
  for (const part of parts) labels.push(await labelsOf(run, part, boxes, query));
  return {
    ...sweepOf(parts),
    box: joined(labels.map(({ box }) => box)),
    surface: joined(labels.map(({ surface }) => surface)),
  };
}
