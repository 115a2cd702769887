import type {
  Color,
  FrameTransform,
  Grid,
  Pose as FoxglovePose,
  SceneEntity,
  SceneUpdate,
  Time,
} from '@foxglove/schemas';
import { attributesAt } from '../../../src-shared/edits/attributes';
import { poseFromEuler, type Pose } from '../../../src-shared/geometry/pose';
import { D, F, I, O, S, THETA } from '../../../src-shared/grid/mass';
import type { GridWindow } from '../../../src-shared/grid/window';
import type { Sighting } from '../../../src-shared/metrics/matching';
import { ATTRIBUTE_PREFIX } from '../../labels/csv-attributes';

/** Values of Foxglove's enums NumericType.UINT8 and SceneEntityDeletionType.ALL. */
const [UINT8, DELETE_ALL] = [1, 1];

const BOX_COLOURS = { dynamic: { r: 1, g: 0.36, b: 0.54 }, static: { r: 0.8, g: 0.66, b: 0.45 } };
const WHITE: Color = { r: 1, g: 1, b: 1, a: 1 };

/** Red, green, blue and alpha of each focal set. */
const SET_COLOURS: Record<number, number[]> = {
  [THETA]: [0, 0, 0, 0],
  [F | D]: [52, 62, 76, 255],
  [F]: [78, 96, 118, 255],
  [I]: [200, 208, 218, 255],
  [S]: [204, 168, 115, 255],
  [D]: [255, 92, 138, 255],
  [O]: [140, 125, 180, 255],
};

export function stampOf(nanoseconds: bigint): Time {
  return { sec: Number(nanoseconds / 1_000_000_000n), nsec: Number(nanoseconds % 1_000_000_000n) };
}

function foxglovePose({ x, y, z, qx, qy, qz, qw }: Pose): FoxglovePose {
  return { position: { x, y, z }, orientation: { x: qx, y: qy, z: qz, w: qw } };
}

export function transformOf(timestamp: Time, parent: string, child: string, pose: Pose): FrameTransform {
  const { position: translation, orientation: rotation } = foxglovePose(pose);
  return { timestamp, parent_frame_id: parent, child_frame_id: child, translation, rotation };
}

function entityOf(timestamp: Time, frame: string, { track, box }: Sighting): SceneEntity {
  const poseAt = (z: number): FoxglovePose => foxglovePose(poseFromEuler([box.x, box.y, z], 0, 0, box.yaw));
  const colour = BOX_COLOURS[track.motion];
  const facts = {
    class: track.class,
    motion: track.motion,
    speed: Math.hypot(box.vx, box.vy).toFixed(2),
    accepted: !!track.accepted,
    edited: !!track.edited,
    ...(box.ignore && { ignore: true }),
    ...(box.unsure && { unsure: true }),
    ...Object.fromEntries([...attributesAt(track, box)].map(([name, value]) => [ATTRIBUTE_PREFIX + name, value])),
  };
  return {
    timestamp,
    frame_id: frame,
    id: track.id,
    lifetime: { sec: 0, nsec: 0 },
    frame_locked: false,
    metadata: Object.entries(facts).map(([key, value]) => ({ key, value: String(value) })),
    cubes: [
      { pose: poseAt(box.z), size: { x: box.length, y: box.width, z: box.height }, color: { ...colour, a: 0.35 } },
    ],
    arrows: [
      {
        pose: poseAt(box.z),
        shaft_length: box.length / 2,
        shaft_diameter: 0.08,
        head_length: 0.4,
        head_diameter: 0.3,
        color: { ...colour, a: 1 },
      },
    ],
    texts: [
      {
        pose: poseAt(box.z + box.height / 2 + 0.5),
        billboard: true,
        font_size: 12,
        scale_invariant: true,
        color: WHITE,
        text: `${track.class} ${track.id}`,
      },
    ],
    spheres: [],
    cylinders: [],
    lines: [],
    triangles: [],
    models: [],
  };
}

/** Replaces all the boxes shown so far. */
export function sceneUpdateOf(timestamp: Time, frame: string, objects: Sighting[]): SceneUpdate {
  return {
    deletions: [{ timestamp, type: DELETE_ALL, id: '' }],
    entities: objects.map((object) => entityOf(timestamp, frame, object)),
  };
}

export interface GridImage {
  window: GridWindow;
  cellSize: number;
  /** Of the window's corner. */
  pose: Pose;
  /** Each element's focal set. */
  sets: Uint8Array;
}

/** In JSON, bytes are Base64. */
export function gridOf(
  timestamp: Time,
  frame: string,
  { window, cellSize, pose, sets }: GridImage,
): Omit<Grid, 'data'> & { data: string } {
  const pixels = Array.from({ length: THETA + 1 }, (_, set) =>
    Buffer.from(SET_COLOURS[set] ?? SET_COLOURS[THETA]).readInt32LE(),
  );
  const image = new Int32Array(sets.length);
  for (let i = 0; i < sets.length; i++) image[i] = pixels[sets[i]];
  return {
    timestamp,
    frame_id: frame,
    pose: foxglovePose(pose),
    column_count: window.columns,
    cell_size: { x: cellSize * window.step, y: cellSize * window.step },
    row_stride: 4 * window.columns,
    cell_stride: 4,
    fields: ['red', 'green', 'blue', 'alpha'].map((name, offset) => ({ name, offset, type: UINT8 })),
    data: Buffer.from(image.buffer).toString('base64'),
  };
}
