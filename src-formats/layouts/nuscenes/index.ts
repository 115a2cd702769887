import { basename, dirname, join } from 'node:path';
import { InputError } from '../../../src-shared/errors';
import { compose, headingOf, invert, transformPoint, type Pose } from '../../../src-shared/geometry/pose';
import type { Agent, Body, ImportedLabels, Recording } from '../../../src-shared/model/recording';
import { findPath, listFolders } from '../../files';
import { classOf, isStreetFurniture } from '../../labels/classes';
import { NOT_A_ROAD_USER, Reading } from '../../labels/reading';
import { scanOf } from '../../poses/trajectory';
import { onDisk, type Found, type Layout } from '../layout';
import { camerasOf } from './cameras';
import * as tables from './tables';
import { indexed, poseOf, readTable } from './tables';

/** The benchmark scores vehicles to this range, in metres. */
const RANGE = 50;

/** A Renault Zoe. The vehicle's own frame is at its rear axle, and the LiDAR's x points to the right. */
function bodyFrom(mounting: Pose): Body {
  const [x, y] = transformPoint(invert(mounting), [1.37, 0, 0.78]);
  return { length: 4.08, width: 1.73, height: 1.56, x, y, yaw: -headingOf(mounting) };
}

async function samplesOf(folder: string, scene: string): Promise<Map<string, number>> {
  const samples = await readTable(folder, 'sample', tables.sample, { key: 'scene_token', tokens: new Set([scene]) });
  return new Map(samples.map(({ token, timestamp }) => [token, timestamp / 1e6]));
}

async function openScene(folder: string, scene: string, warnings: string[]): Promise<Agent[]> {
  const sensors = await readTable(folder, 'sensor', tables.sensor);
  const lidars = sensors.filter(({ modality }) => modality === 'lidar');
  const lidar = lidars.find(({ channel }) => channel === 'LIDAR_TOP') ?? lidars[0];
  if (!lidar) throw new InputError(`${folder}: sensor.json lists no LiDAR`);
  const calibrated = await readTable(folder, 'calibrated_sensor', tables.calibratedSensor, {
    key: 'sensor_token',
    tokens: new Set([lidar.token]),
  });
  const mountings = new Map(calibrated.map((record) => [record.token, poseOf(record, folder)]));
  const data = await readTable(folder, 'sample_data', tables.sampleData, {
    key: 'sample_token',
    tokens: await samplesOf(folder, scene),
  });
  const listed = data.flatMap((record) => {
    const mounting = mountings.get(record.calibrated_sensor_token);
    return mounting ? [{ ...record, mounting, path: join(dirname(folder), record.filename) }] : [];
  });
  const sweeps = await onDisk(listed, ({ path }) => path, warnings);
  if (!sweeps.length)
    throw new InputError(`${dirname(folder)}: has none of this scene's ${lidar.channel} files under samples or sweeps`);
  const wanted = { key: 'token', tokens: new Set(data.map((record) => record.ego_pose_token)) };
  const egoRecord = indexed(await readTable(folder, 'ego_pose', tables.placed, wanted), folder, 'ego_pose');
  const egoPose = (token: string): Pose => poseOf(egoRecord(token), folder);
  const scans = sweeps.map(
    ({ timestamp, ego_pose_token: ego, mounting, path, is_key_frame: isKey, sample_token: sample }) =>
      // Result files name a key frame by its sample.
      scanOf(timestamp / 1e6, compose(egoPose(ego), mounting), {
        path,
        detail: isKey ? { sample } : {},
      }),
  );
  const cameras = await camerasOf({ folder, sensors, data, egoPose, scans }, warnings);
  return [{ id: 'car', kind: 'vehicle', body: bodyFrom(sweeps[0].mounting), scans, cameras }];
}

async function readAnnotations(
  folder: string,
  scene: string,
  recording: Recording,
): Promise<ImportedLabels | undefined> {
  if (!(await findPath(folder, 'sample_annotation.json'))) return undefined;
  const times = await samplesOf(folder, scene);
  const annotations = await readTable(folder, 'sample_annotation', tables.annotation, {
    key: 'sample_token',
    tokens: times,
  });
  if (!annotations.length) return undefined;
  const wanted = { key: 'token', tokens: new Set(annotations.map((each) => each.instance_token)) };
  const instance = indexed(await readTable(folder, 'instance', tables.instance, wanted), folder, 'instance');
  const category = indexed(await readTable(folder, 'category', tables.named), folder, 'category');
  const reading = new Reading(folder, { recording });
  for (const time of times.values()) reading.labelled(time);
  for (const annotation of annotations) {
    const {
      sample_token: sample,
      instance_token: track,
      size: [width, length, height],
      num_lidar_pts: points,
    } = annotation;
    const { name } = category(instance(track).category_token);
    const pose = poseOf(annotation, folder);
    const box = {
      time: times.get(sample) ?? 0,
      x: pose.x,
      y: pose.y,
      z: pose.z,
      length,
      width,
      height,
      yaw: headingOf(pose),
    };
    if (isStreetFurniture(name)) reading.skip(NOT_A_ROAD_USER);
    else reading.add({ ...box, track, class: classOf(name), points, ignore: points === 0 });
  }
  return { ...reading.finish('nuscenes'), region: [{ agent: 'car', range: RANGE }] };
}

async function scenesIn(folder: string): Promise<Found[]> {
  if (!(await findPath(folder, 'scene.json')) || !(await findPath(folder, 'sample_data.json'))) return [];
  return (await readTable(folder, 'scene', tables.named)).map(({ token, name }) => ({
    name,
    agents: (warnings) => openScene(folder, token, warnings),
    reference: (recording) => readAnnotations(folder, token, recording),
  }));
}

/** Opened at the root, or at one version's folder of tables. */
export const nuscenesLayout: Layout = {
  name: 'nuScenes',
  async find({ path }) {
    const versions = (await listFolders(path)).filter((folder) => /^v\d/i.test(basename(folder)));
    const scenes = (await Promise.all([path, ...versions].map(scenesIn))).flat();
    // The mini version's scenes are in the full one too.
    return scenes.filter(({ name }, i) => scenes.findIndex((scene) => scene.name === name) === i);
  },
};
