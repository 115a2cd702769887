import * as z from 'zod';
import { InputError } from '../../../src-shared/errors';
import type { Agent, ImportedLabels, Recording, Region } from '../../../src-shared/model/recording';
import { mean, quantile } from '../../../src-shared/statistics';
import { findPath, listFiles, stemOf } from '../../files';
import { classOf, isStreetFurniture } from '../../labels/classes';
import { moveBox, toSensor } from '../../labels/placement';
import { NOT_A_ROAD_USER, Reading } from '../../labels/reading';
import type { LooseBox } from '../../labels/tracks';
import { DEGREE } from '../../poses/geodetic';
import { identifier, numeric, readJson } from '../../text';
import { SIDES } from './index-files';

type Shape = Omit<LooseBox, 'time' | 'class'>;

const objectSchema = z.object({
  type: z.string(),
  track_id: identifier.optional(),
  '3d_dimensions': z.object({ h: numeric, w: numeric, l: numeric }).optional(),
  '3d_location': z.object({ x: numeric, y: numeric, z: numeric }).optional(),
  rotation: numeric.optional(),
  world_8_points: z
    .array(z.tuple([numeric, numeric, numeric]))
    .length(8)
    .optional(),
});

/** The first corner is at the front. Of the others at its level, the nearest is across the box and the next along it. */
function fromCorners(corners: number[][]): Shape {
  const [x, y, z] = [0, 1, 2].map((axis) => mean(corners.map((corner) => corner[axis])));
  const edges = corners.slice(1).map((corner) => corners[0].map((value, axis) => value - corner[axis]));
  const [upright] = [...edges].sort((a, b) => Math.hypot(a[0], a[1]) - Math.hypot(b[0], b[1]));
  const level = corners.slice(1).map((corner, i) => ({ edge: edges[i], same: corner[2] > z === corners[0][2] > z }));
  const [across, along = across] = level
    .filter(({ same }) => same)
    .map(({ edge }) => edge)
    .sort((a, b) => Math.hypot(...a) - Math.hypot(...b));
  const [length, width] = [along, across].map((edge) => (edge ? Math.hypot(...edge) : 0));
  return { x, y, z, length, width, height: Math.hypot(...upright), yaw: along ? Math.atan2(along[1], along[0]) : 0 };
}

function fromCentre(object: z.output<typeof objectSchema>, path: string): Shape {
  const { '3d_location': centre, '3d_dimensions': size, rotation: yaw } = object;
  if (!centre || !size || yaw === undefined)
    throw new InputError(`${path}: a ${object.type} lacks its 3d_location, 3d_dimensions or rotation`);
  return { ...centre, length: size.l, width: size.w, height: size.h, yaw };
}

/** Metres within which the roadside unit's boxes have points enough. */
const RANGE = 100;

/** Each side is labelled in its camera's view alone, which differs from site to site: the labels show how wide it is. */
function labelledSector(boxes: LooseBox[], agent: Agent): Region {
  const near = boxes.map((box) => toSensor(box, agent)).filter(({ x, y }) => Math.hypot(x, y) <= RANGE);
  const span = (centres: LooseBox[]): [number, number] => {
    const azimuths = centres.map(({ x, y }) => Math.atan2(y, x) / DEGREE);
    return [Math.floor(quantile(azimuths, 0)), Math.ceil(quantile(azimuths, 1))];
  };
  const [from, to] = span(near);
  // Close by, a vehicle whose end is in view has its centre well outside it.
  const distant = near.filter(({ x, y }) => Math.hypot(x, y) > 30);
  return [
    {
      agent: agent.id,
      range: RANGE,
      ...(to - from < 180 && { azimuth: span(distant.length >= 100 ? distant : near) }),
    },
  ];
}

interface LabelFolder {
  parts: string[];
  /** Whose scans the files are named after. */
  kind: Agent['kind'];
  inWorld?: boolean;
}

/** The best first. V2X-Seq's cooperative labels have tracks; DAIR-V2X-C's have only some frames and classes. */
const LABEL_FOLDERS: LabelFolder[] = [
  { parts: ['cooperative', 'label'], kind: 'vehicle' },
  { parts: [SIDES.roadside, 'label', 'virtuallidar'], kind: 'roadside' },
  { parts: ['cooperative', 'label_world'], kind: 'vehicle', inWorld: true },
  { parts: [SIDES.vehicle, 'label', 'lidar'], kind: 'vehicle' },
];

export async function readDairLabels(root: string, recording: Recording): Promise<ImportedLabels | undefined> {
  for (const { parts, kind, inWorld } of LABEL_FOLDERS) {
    const [folder, agent] = [await findPath(root, ...parts), recording.agents.find((each) => each.kind === kind)];
    if (!folder || !agent) continue;
    const files = new Map((await listFiles(folder, ['.json'])).map((file) => [stemOf(file), file]));
    const reading = new Reading(folder, { recording });
    for (const { time, pose, source } of agent.scans) {
      const path = files.get(stemOf(source.path));
      if (!path) continue;
      reading.labelled(time);
      for (const object of await readJson(path, z.array(objectSchema))) {
        const { type, track_id: track, world_8_points: corners } = object;
        const known = { time, class: classOf(type), track: track === '-1' ? undefined : track };
        if (isStreetFurniture(type)) reading.skip(NOT_A_ROAD_USER);
        else if (!inWorld) reading.add({ ...known, ...moveBox(fromCentre(object, path), pose) });
        else if (corners) reading.add({ ...known, ...fromCorners(corners) });
        else reading.skip('without world_8_points');
      }
    }
    if (!reading.boxes.length) continue;
    return {
      ...reading.finish('dair-v2x'),
      region: parts[0] === 'cooperative' ? [] : labelledSector(reading.boxes, agent),
    };
  }
  return undefined;
}
