import { basename } from 'node:path';
import * as z from 'zod';
import { InputError } from '../../src-shared/errors';
import { compose, IDENTITY, invert, type Pose } from '../../src-shared/geometry/pose';
import { groupBy } from '../../src-shared/groups';
import type { Agent } from '../../src-shared/model/recording';
import { nearestInTime } from '../../src-shared/timeline';
import { listFiles, listFolders } from '../files';
import { readOpenLabelFiles } from '../labels/openlabel/read';
import { poseFromMatrix } from '../poses/matrix';
import { placeScans, trajectoryOf, type PoseAt, type TimedPose } from '../poses/trajectory';
import { numbers, readJson } from '../text';
import { SALOON, type Found, type Layout } from './layout';
import { tumtrafCameras } from './tumtraf-cameras';

/** A scan or a label file. */
interface Entry {
  path: string;
  time: number;
  sensor: string;
}

interface Sequence {
  scans: Map<string, Entry[]>;
  labels: Map<string, Entry[]>;
}

const FILE_NAME = /^(\d{10})_(\d{1,9})_(.*lidar.*)\.(pcd|json)$/i;
const SPLIT = /^(train|val|test)(ing|idation)?$/i;
const CONTENTS = /^_?(points?_clouds|labels(_point_clouds)?)$/i;

/** Seconds without a scan that end a sequence. The splits share out a sequence's frames, so one alone has gaps. */
const SEQUENCE_GAP = 10;

const matrix = z.object({ matrix4x4: numbers });
const frameSchema = z.object({
  frame_properties: z
    .object({ transforms: z.record(z.string(), z.object({ transform_src_to_dst: matrix })).optional() })
    .optional(),
});
const labelSchema = z.object({
  openlabel: z.object({
    coordinate_systems: z.record(z.string(), z.object({ pose_wrt_parent: matrix.optional() })).optional(),
    frames: z.record(z.string(), frameSchema).default({}),
  }),
});

/** In the folder itself, and in the folders of clouds and labels of it and its splits. */
async function entriesAt(path: string): Promise<Entry[]> {
  const named = async (parent: string, pattern: RegExp): Promise<string[]> =>
    (await listFolders(parent)).filter((folder) => pattern.test(basename(folder)));
  const folders = [path];
  for (const split of [path, ...(await named(path, SPLIT))])
    for (const contents of await named(split, CONTENTS)) folders.push(contents, ...(await listFolders(contents)));
  const files = (await Promise.all(folders.map((folder) => listFiles(folder)))).flat();
  return files
    .flatMap((file) => {
      const [, seconds, nanoseconds, sensor] = FILE_NAME.exec(basename(file)) ?? [];
      return sensor
        ? [{ path: file, time: Number(seconds) + Number(nanoseconds) / 1e9, sensor: sensor.toLowerCase() }]
        : [];
    })
    .sort((a, b) => a.time - b.time);
}

function sequencesOf(entries: Entry[]): Sequence[] {
  let number = 0;
  const runs = groupBy(
    entries.keys(),
    (i) => (number += Number(i > 0 && entries[i].time - entries[i - 1].time > SEQUENCE_GAP)),
  );
  const bySensor = (run: number[], extension: RegExp): Map<string, Entry[]> =>
    groupBy(
      run.map((i) => entries[i]).filter(({ path }) => extension.test(path)),
      ({ sensor }) => sensor,
    );
  return [...runs.values()]
    .map((run) => ({ scans: bySensor(run, /pcd$/i), labels: bySensor(run, /json$/i) }))
    .filter(({ scans }) => scans.size > 0);
}

const isMerged = (sensor: string): boolean => sensor.endsWith('registered');
const isVehicle = (sensor: string): boolean => sensor.startsWith('vehicle') && !isMerged(sensor);

/** The south LiDAR first, as its frame is the labels'. The merged clouds have no one origin, so they are a last resort. */
function sensorsOf({ scans }: Sequence): string[] {
  const single = [...scans.keys()].filter((sensor) => !isMerged(sensor));
  const rank = (sensor: string): number => (isVehicle(sensor) ? 2 : Number(!sensor.includes('south')));
  return (single.length ? single : [...scans.keys()]).sort((a, b) => rank(a) - rank(b));
}

/** From the label files, each of which places the vehicle's scan of the same rank on the roadside LiDAR. */
async function vehiclePoses({ scans, labels }: Sequence, sensor: string, world: string): Promise<PoseAt> {
  const [own, files] = [
    scans.get(sensor) ?? [],
    [...labels].find(([name]) => isMerged(name))?.[1] ?? labels.get(world) ?? [],
  ];
  const samples: TimedPose[] = [];
  for (const [rank, { path, time }] of files.entries()) {
    const [frame] = Object.values((await readJson(path, labelSchema)).openlabel.frames);
    const transform = Object.entries(frame?.frame_properties?.transforms ?? {}).find(
      ([name]) => name.startsWith(`${sensor}_to_s`) && name.includes('lidar', sensor.length),
    );
    const scan = own[own.length === files.length ? rank : nearestInTime(own, time)];
    if (transform && Math.abs(scan.time - time) < 0.2)
      samples.push({ time: scan.time, pose: poseFromMatrix(transform[1].transform_src_to_dst.matrix4x4, path) });
  }
  return trajectoryOf(samples);
}

/** In the gantry's frame. A frame's own transform of that name is the inverse of what it says, so it is not used. */
async function mountingOf({ labels }: Sequence, sensor: string): Promise<Pose | undefined> {
  for (const [{ path }] of labels.values()) {
    const pose = (await readJson(path, labelSchema)).openlabel.coordinate_systems?.[sensor]?.pose_wrt_parent;
    if (pose) return poseFromMatrix(pose.matrix4x4, path);
  }
  return undefined;
}

async function posesOf(sequence: Sequence, sensor: string, world: string): Promise<PoseAt> {
  if (isVehicle(sensor)) return vehiclePoses(sequence, sensor, world);
  if (sensor === world) return () => IDENTITY;
  const [first, own] = [await mountingOf(sequence, world), await mountingOf(sequence, sensor)];
  return () => first && own && compose(invert(first), own);
}

async function openSequence(path: string, sequence: Sequence, warnings: string[]): Promise<Agent[]> {
  const sensors = sensorsOf(sequence);
  const agents: Agent[] = [];
  for (const id of sensors) {
    const timed = (sequence.scans.get(id) ?? []).map((scan) => ({ time: scan.time, source: { path: scan.path } }));
    const poseAt = await posesOf(sequence, id, sensors[0]);
    if (timed.some(({ time }) => poseAt(time))) {
      const scans = placeScans(timed, poseAt, `${path} (${id})`, warnings);
      agents.push(isVehicle(id) ? { id, kind: 'vehicle', body: SALOON, scans } : { id, kind: 'roadside', scans });
    } else warnings.push(`${path}: no label file gives the pose of ${id}, so it is left out`);
  }
  if (!agents.length) throw new InputError(`${path}: no label file gives the pose of ${sensors.join(' or ')}`);
  return agents;
}

function found(path: string, sequence: Sequence, name: string): Found {
  return {
    name,
    agents: (warnings) => openSequence(path, sequence, warnings),
    cameras(agent, warnings) {
      const labels = [...sequence.labels.values()].map(([first]) => first.path);
      return tumtrafCameras(path, labels, agent, warnings);
    },
    async reference(recording) {
      const merged = [...sequence.labels.keys()].find(isMerged);
      const frame = recording.agents.find(({ id }) => sequence.labels.has(id))?.id;
      const files = sequence.labels.get(merged ?? frame ?? '')?.map((entry) => entry.path);
      return files && readOpenLabelFiles(files, { recording, frame: merged ? recording.agents[0].id : frame });
    },
  };
}

export const tumtrafLayout: Layout = {
  name: 'TUMTraf',
  async find({ path }) {
    const sequences = sequencesOf(await entriesAt(path));
    return sequences.map((sequence) => {
      const [[{ time }]] = sequence.scans.values();
      return found(path, sequence, sequences.length === 1 ? basename(path) : String(Math.floor(time)));
    });
  },
};
