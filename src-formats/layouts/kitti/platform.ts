/** What KITTI's three layouts share: the car, its camera and its navigation unit. */
import { InputError } from '../../../src-shared/errors';
import { compose, invert, poseFromEuler, type Pose } from '../../../src-shared/geometry/pose';
import type { Agent, Region } from '../../../src-shared/model/recording';
import { stemOf } from '../../files';
import { DEGREE, EQUATORIAL_RADIUS } from '../../poses/geodetic';
import type { Row } from '../../rows';

/** A Volkswagen Passat estate, with the LiDAR a little behind its middle. */
export function kittiCar(placed: Pick<Agent, 'scans' | 'odometry'>): Agent {
  return {
    id: 'car',
    kind: 'vehicle',
    body: { length: 4.8, width: 1.85, height: 1.5, x: 0.2, y: 0, yaw: 0 },
    ...placed,
  };
}

/** Only what the left colour camera sees is labelled. The range is the usual one for scoring LiDAR detectors on it. */
export const CAMERA_VIEW: Region = [{ agent: 'car', range: 70, azimuth: [-40, 40] }];

/** Files are named by their frame, and some drives lack a few. */
export function frameOf(file: string): number {
  const digits = /\d+$/.exec(stemOf(file));
  if (!digits) throw new InputError(`${file}: is not named by a frame number`);
  return Number(digits[0]);
}

/** The entry for a scan's frame, from a file with one a line. */
export function entryFor<T>(scan: string, entries: T[], path: string): T {
  const entry = entries[frameOf(scan)];
  if (entry === undefined)
    throw new InputError(`${path}: has ${entries.length} entries, and none for frame ${frameOf(scan)}`);
  return entry;
}

/** LiDAR poses from OXTS packets, as the development kit makes them: a Mercator map about the first packet. */
export function lidarPoses(packets: Row[], imuToLidar: Pose): Pose[] {
  const values = packets.map((row) => [0, 1, 2, 3, 4, 5].map((column) => row.number(column)));
  const outside = values.findIndex(([latitude]) => Math.abs(latitude) >= 90);
  if (outside >= 0) throw packets[outside].error(`${values[outside][0]} is not a latitude`);
  const radius = EQUATORIAL_RADIUS * Math.cos(values[0]?.[0] * DEGREE);
  const project = ([latitude, longitude, altitude]: number[]): number[] => [
    radius * longitude * DEGREE,
    radius * Math.log(Math.tan(((90 + latitude) * DEGREE) / 2)),
    altitude,
  ];
  return values.map((packet) => {
    const [[x, y, z], [x0, y0, z0]] = [project(packet), project(values[0])];
    return compose(poseFromEuler([x - x0, y - y0, z - z0], packet[3], packet[4], packet[5]), invert(imuToLidar));
  });
}
