import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { formatCsv, rounded } from '../../src-formats/labels/csv';
import { compose, poseFromEuler, type Pose } from '../../src-shared/geometry/pose';
import { entryOf } from '../../src-shared/groups';
import type { Box, Track } from '../../src-shared/model/labels';
import { Random } from '../../src-shared/random';
import { sum } from '../../src-shared/statistics';
import { nearestInTime } from '../../src-shared/timeline';
import { Photographer } from './photographer';
import { Scanner } from './scanner';
import type { Lidar, Scenario, SimulatedAgent } from './scenario';
import { World, type Actor } from './world';

export interface WriteOptions {
  signal?: AbortSignal;
  /** From 0 to 1. */
  onProgress?: (fraction: number) => void;
}

const ROOF_LIDAR: Lidar = {
  beams: 32,
  columns: 900,
  elevation: { lowest: -24, densest: -1.5, highest: 10 },
  range: 80,
  noise: 0.02,
  rate: 10,
};
const MAST_LIDAR: Lidar = { ...ROOF_LIDAR, elevation: { lowest: -35, densest: -6, highest: 3 } };

/** A box with fewer returns is marked `ignore`. */
const FAIR_POINTS = 10;

interface Sensor {
  agent: SimulatedAgent;
  lidar: Lidar;
  /** `hits` is filled in as the scans are cast. */
  scans: { time: number; hits?: Map<number, number> }[];
}

function sensorOf(agent: SimulatedAgent, duration: number): Sensor {
  const lidar = { ...(agent.mast ? MAST_LIDAR : ROOF_LIDAR), ...agent.lidar };
  const { phase = 0, gaps = [] } = agent;
  const scans = Array.from({ length: Math.ceil((duration - phase) * lidar.rate - 1e-6) }, (_, i) => ({
    time: rounded(phase + i / lidar.rate),
  })).filter(({ time }) => !gaps.some(([from, to]) => time >= from && time < to));
  return { agent, lidar, scans };
}

function poseLine(pose: Pose, time: number, agent: SimulatedAgent, scenario: Scenario): string {
  const { epoch = 0, origin = [0, 0, 0] } = scenario;
  const error = (key: 'x' | 'y' | 'yaw'): number =>
    (agent.poseOffset?.[key] ?? 0) + (agent.poseDrift?.[key] ?? 0) * time;
  const { qx, qy, qz, qw } = compose(poseFromEuler([0, 0, 0], 0, 0, error('yaw')), pose);
  const place = [epoch + time, origin[0] + pose.x + error('x'), origin[1] + pose.y + error('y'), origin[2] + pose.z];
  return [...place.map((value) => value.toFixed(6)), ...[qx, qy, qz, qw].map((value) => value.toFixed(9))].join(' ');
}

/** At the first agent's scan times, everything within range of any agent. */
function labelsOf(world: World, sensors: Sensor[], { epoch = 0, origin = [0, 0, 0], duration }: Scenario): Track[] {
  const boxes = new Map<Actor, Box[]>();
  const carriers = new Set(sensors.filter(({ agent }) => !agent.mast).map(({ agent }) => agent.id));
  for (const { time } of sensors[0].scans) {
    const near = sensors.flatMap(({ agent, lidar }) =>
      world.actorsNear(world.sensorPose(agent, time), lidar.range, time),
    );
    const current = sensors.flatMap(({ scans, lidar }) => {
      const scan = scans[nearestInTime(scans, time)];
      return Math.abs(scan.time - time) <= 0.5 / lidar.rate + 1e-6 ? [scan] : [];
    });
    for (const actor of new Set(near)) {
      const box = world.boxOf(actor, time);
      const points = sum(current.map(({ hits }) => hits?.get(actor.index) ?? 0));
      entryOf(boxes, actor, () => []).push({
        ...box,
        time: Number((epoch + time).toFixed(6)),
        x: box.x + origin[0],
        y: box.y + origin[1],
        z: box.z + origin[2],
        points,
        ignore: points < FAIR_POINTS || carriers.has(actor.id),
      });
    }
  }
  return [...boxes].map(([actor, own]) => ({
    id: actor.id,
    class: actor.class,
    motion: actor.at(duration).travelled > 0 ? 'dynamic' : 'static',
    boxes: own,
  }));
}

function manifestOf(world: World, { name, agents, regionRange = 40 }: Scenario): object {
  return {
    version: 1,
    name,
    agents: agents.map((agent) => {
      const cameras = agent.cameras?.map((camera) => {
        const { intrinsics, fromLidar } = new Photographer(camera);
        const matrix = fromLidar.map((value) => Number(value.toFixed(6)));
        return { id: camera.id, images: `${agent.id}/${camera.id}`, intrinsics, fromLidar: matrix };
      });
      const entry = {
        id: agent.id,
        kind: 'roadside',
        scans: `${agent.id}/scans`,
        poses: `${agent.id}/poses.txt`,
        cameras,
      };
      if (agent.mast) return entry;
      const [length, width, height] = world.carrierOf(agent).size;
      return { ...entry, kind: 'vehicle', body: { length, width, height, x: 0, y: 0, yaw: 0 } };
    }),
    reference: { labels: 'labels.csv', region: agents.map(({ id }) => ({ agent: id, range: regionRange })) },
  };
}

/** Writes the scenario as a recording with exact labels, a scan at a time. The same scenario gives the same bytes. */
export async function writeScenario(folder: string, scenario: Scenario, options: WriteOptions = {}): Promise<void> {
  const world = new World(scenario);
  const sensors = scenario.agents.map((agent) => sensorOf(agent, scenario.duration));
  const total = sum(sensors.map(({ scans }) => scans.length));
  let written = 0;
  for (const [index, { agent, lidar, scans }] of sensors.entries()) {
    await mkdir(join(folder, agent.id, 'scans'), { recursive: true });
    const scanner = new Scanner(lidar);
    const cameras = new Map(
      agent.cameras?.map((camera) => [join(folder, agent.id, camera.id), new Photographer(camera)]),
    );
    for (const images of cameras.keys()) await mkdir(images);
    const carrier = agent.mast ? undefined : world.carrierOf(agent).index;
    const lines = ['# time x y z qx qy qz qw'];
    for (const [i, scan] of scans.entries()) {
      options.signal?.throwIfAborted();
      const pose = world.sensorPose(agent, scan.time);
      const solids = world.solidsNear(pose, lidar.range, scan.time);
      const { points, hits } = scanner.scan(pose, world.ground, solids, new Random(scenario.seed ?? 1, index, i));
      scan.hits = hits;
      lines.push(poseLine(pose, scan.time, agent, scenario));
      const name = String(i).padStart(6, '0');
      await writeFile(join(folder, agent.id, 'scans', `${name}.bin`), points);
      for (const [images, photographer] of cameras) {
        const others = solids.filter(({ owner }) => owner !== carrier);
        await writeFile(join(images, `${name}.png`), photographer.photograph(pose, world.ground, others));
      }
      options.onProgress?.(++written / total);
    }
    await writeFile(join(folder, agent.id, 'poses.txt'), `${lines.join('\n')}\n`);
  }
  await writeFile(join(folder, 'labels.csv'), formatCsv(labelsOf(world, sensors, scenario)));
  // Last, so that a folder whose writing was interrupted is not taken for a recording.
  await writeFile(join(folder, 'recording.json'), `${JSON.stringify(manifestOf(world, scenario), null, 2)}\n`);
}
