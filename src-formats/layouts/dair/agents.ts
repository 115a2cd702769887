import * as z from 'zod';
import { InputError } from '../../../src-shared/errors';
import { fromLocal, type Point2 } from '../../../src-shared/geometry/planar';
import { compose, headingOf, type Pose } from '../../../src-shared/geometry/pose';
import type { Agent, Scan } from '../../../src-shared/model/recording';
import { median } from '../../../src-shared/statistics';
import { locate, stemOf } from '../../files';
import { poseFromRotation } from '../../poses/matrix';
import { apart, scanOf, turnBetween } from '../../poses/trajectory';
import { numbers, readJson } from '../../text';
import { onDisk, SALOON } from '../layout';
import { camerasOf } from './cameras';
import { offsetSchema, type Frame, type Index, type Offset } from './index-files';

const transform = z.object({ rotation: numbers, translation: numbers, relative_error: offsetSchema.optional() });
const calibrationSchema = z.preprocess(
  (value) => (value as { transform?: unknown } | null)?.transform ?? value,
  transform,
);

async function calibration(frame: Frame, name: string): Promise<{ pose: Pose; offset?: Offset }> {
  const path = await locate(frame.side, 'calib', name, `${frame.id}.json`);
  const { rotation, translation, relative_error: offset } = await readJson(path, calibrationSchema);
  return { pose: poseFromRotation(rotation, translation, path), offset };
}

/**
 * The data set corrects the roadside unit against the vehicle pair by pair, and leaves most pairs at zero. A fixed
 * sensor that jumped would smear the background, so it gets one correction for the recording: the median of those given.
 */
function correction(batch: Index, own: (Offset | undefined)[], vehicle: Scan[]): Point2 {
  const headings = new Map(vehicle.map(({ source, pose }) => [stemOf(source.path), headingOf(pose)]));
  const paired = batch.pairs.map(({ vehicle: id, offset }) => {
    // V2X-Seq gives it in the vehicle's frame, DAIR-V2X-C in the world's.
    const yaw = batch.sequential ? headings.get(id) : 0;
    return offset && yaw !== undefined
      ? fromLocal({ x: 0, y: 0, yaw }, { x: offset.delta_x, y: offset.delta_y })
      : undefined;
  });
  const unpaired = own.map((offset) => offset && { x: offset.delta_x, y: offset.delta_y });
  const given = (paired.some(Boolean) ? paired : unpaired).flatMap((shift) =>
    shift && (shift.x || shift.y) ? [shift] : [],
  );
  return given.length ? { x: median(given.map(({ x }) => x)), y: median(given.map(({ y }) => y)) } : { x: 0, y: 0 };
}

export async function openBatch(root: string, batch: Index, warnings: string[]): Promise<Agent[]> {
  const vehicle: Scan[] = [];
  for (const frame of await onDisk(batch.vehicle, ({ cloud }) => cloud, warnings)) {
    const [body, mounting] = [
      await calibration(frame, 'novatel_to_world'),
      await calibration(frame, 'lidar_to_novatel'),
    ];
    vehicle.push(scanOf(frame.time, compose(body.pose, mounting.pose), { path: frame.cloud }));
  }
  const fixed: { frame: Frame; pose: Pose; offset?: Offset }[] = [];
  for (const frame of await onDisk(batch.roadside, ({ cloud }) => cloud, warnings))
    fixed.push({ frame, ...(await calibration(frame, 'virtuallidar_to_world')) });
  const shift = correction(
    batch,
    fixed.map(({ offset }) => offset),
    vehicle,
  );
  const roadside = fixed.map(({ frame, pose: own }) => {
    // Its calibration wavers by a centimetre between frames, which is not the sensor's doing.
    const pose = apart(own, fixed[0].pose) < 0.05 && turnBetween(own, fixed[0].pose) < 0.002 ? fixed[0].pose : own;
    return scanOf(frame.time, { ...pose, x: pose.x + shift.x, y: pose.y + shift.y }, { path: frame.cloud });
  });
  const agents: Agent[] = [
    {
      id: 'roadside',
      kind: 'roadside',
      scans: roadside,
      cameras: await camerasOf(batch.roadside, 'virtuallidar_to_camera', warnings),
    },
    {
      id: 'car',
      kind: 'vehicle',
      body: SALOON,
      scans: vehicle,
      cameras: await camerasOf(batch.vehicle, 'lidar_to_camera', warnings),
    },
  ];
  if (!roadside.length && !vehicle.length)
    throw new InputError(
      `${root}: has none of the scans that it lists; they are a download of their own, for each side's velodyne folder`,
    );
  return agents.filter(({ scans }) => scans.length > 0);
}
