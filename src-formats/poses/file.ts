import { InputError } from '../../src-shared/errors';
import { IDENTITY, poseFromEuler, type Pose } from '../../src-shared/geometry/pose';
import type { AgentEntry } from '../../src-shared/model/manifest';
import { counted } from '../../src-shared/wording';
import { LIMITS } from '../limits';
import { parseRows, type Row } from '../rows';
import { parseTable, type Table } from '../table';
import { readText } from '../text';
import { parseDateTime } from '../time';
import { DEGREE, type LocalFrame } from './geodetic';
import { poseFromMatrix, poseFromQuaternion } from './matrix';

export interface PoseFile {
  poses: Pose[];
  /** In the file's own unit. KITTI's format has none. */
  times?: number[];
  /** The scans' numbers, where a column has them, or where what may be times could as well be they. */
  frames?: number[];
  geodetic?: boolean;
}

export interface PoseOptions {
  frame: LocalFrame;
  angles?: AgentEntry['angles'];
  warnings: string[];
}

/** As plain logs, `rostopic echo -p` and the EuRoC format name them. */
const positionNames = (axis: string): string[] =>
  [
    '',
    't',
    'p',
    'pos',
    'position',
    'translation',
    'pose.position',
    'field.pose.position',
    'field.pose.pose.position',
    'p_RS_R',
  ].map((prefix) => prefix + axis);
const quaternionNames = (axis: string): string[] =>
  [
    'q',
    'quat',
    'quaternion',
    'orientation',
    'rotation',
    'pose.orientation',
    'field.pose.orientation',
    'field.pose.pose.orientation',
    'q_RS',
  ].map((prefix) => prefix + axis);
const withUnits = (names: string[], ...units: string[]): string[] =>
  names.flatMap((name) => [name, ...units.map((unit) => name + unit)]);
const angleNames = (...names: string[]): string[] => withUnits(names, 'deg', 'degrees', 'rad', 'radians');

export const TIME_NAMES = withUnits(
  ['field.header.stamp', 'time', 'timestamp', 't', 'stamp', 'gpstime', 'unixtime', 'utc', 'datetime'],
  's',
  'sec',
  'ms',
  'us',
  'ns',
);
const CARTESIAN = [
  withUnits([...positionNames('x'), 'east', 'easting'], 'm'),
  withUnits([...positionNames('y'), 'north', 'northing'], 'm'),
];
const GEODETIC = [angleNames('latitude', 'lat'), angleNames('longitude', 'lon', 'long', 'lng')];
const HEIGHT = withUnits([...positionNames('z'), 'up', 'altitude', 'alt', 'height', 'elevation'], 'm');

/** A date and time in seconds, or a number times `unit`. */
export function timeIn(row: Row, column: number, unit = 1): number {
  const date = parseDateTime(row.text(column));
  return Number.isNaN(date) ? row.number(column) * unit : date;
}

/** Scales quaternions to unit length, and warns once of those that were far from it. */
function quaternionPoses(rows: Row[], columns: number[], path: string, warnings: string[]): Pose[] {
  const quaternions = rows.map((row) => columns.map((column) => row.number(column)));
  const lengths = quaternions.map((quaternion) => Math.hypot(...quaternion));
  const odd = rows.flatMap((_, i) => (Math.abs(lengths[i] - 1) > 0.01 ? [i] : []));
  if (odd.length)
    warnings.push(
      `${path}, line ${rows[odd[0]].line}: the quaternion has length ${lengths[odd[0]].toFixed(3)}, not 1 ` +
        `(${counted(odd.length, 'line')} like it). It was scaled to 1; check that the columns are qx qy qz qw`,
    );
  return quaternions.map((quaternion, i) => poseFromQuaternion([0, 0, 0], quaternion, `${path}, line ${rows[i].line}`));
}

function eulerPoses(table: Table, geodetic: boolean, { angles, warnings }: PoseOptions): Pose[] {
  const { path, rows, header } = table;
  const [roll, pitch, yaw, heading] = [['roll'], ['pitch'], ['yaw', 'theta'], ['heading', 'azimuth']].map((names) =>
    table.column(...angleNames(...names)),
  );
  const turn = yaw ?? heading;
  if (turn === undefined)
    throw new InputError(`${path}: the header has no column named yaw or heading, nor qx, qy, qz and qw`);
  const values = rows.map((row) =>
    [roll, pitch, turn].map((column) => (column === undefined ? 0 : row.number(column))),
  );
  const named = [roll, pitch, turn].map((column) => {
    const joined = column === undefined ? undefined : /(deg|rad)/i.exec(header[column])?.[1].toLowerCase();
    return table.unit(column, 'angle') ?? (joined && (joined === 'deg' ? DEGREE : 1));
  });
  const stated = angles ? (angles === 'degrees' ? DEGREE : 1) : named[2];
  // Yaw in radians may be unwrapped past a full turn, but then it starts within one, and no road tilts by a radian.
  const large =
    Math.abs(values[0][2]) > 6.3 ||
    values.some(([r, p, y]) => Math.abs(r) > 6.3 || Math.abs(p) > 1.6 || Math.abs(y) > 6.3);
  if (large && !stated)
    warnings.push(
      `${path}: the angles look like degrees, and were read as degrees. Set "angles" to "degrees" or "radians" to say which`,
    );
  const units = named.map((unit) => (!angles && unit) || stated || (large ? DEGREE : 1));
  // A navigation unit's heading runs clockwise from north, and its pitch is positive with the nose up.
  const compass = yaw === undefined && (geodetic || table.column('north', 'northing') !== undefined);
  return values.map((written) => {
    const [r, p, y] = written.map((angle, i) => angle * units[i]);
    return compass ? poseFromEuler([0, 0, 0], r, -p, Math.PI / 2 - y) : poseFromEuler([0, 0, 0], r, p, y);
  });
}

/** From one column, or from ROS's two. */
function timesOf(table: Table): number[] | undefined {
  const time = table.column(...TIME_NAMES, 'sec', 'secs', 'seconds', 'header.stamp.sec');
  const nanoseconds = table.column('nsec', 'nsecs', 'nanosec', 'nanoseconds', 'header.stamp.nanosec');
  if (time === undefined) return undefined;
  const isSplit =
    nanoseconds !== undefined &&
    table.rows.every((row) => Number.isInteger(row.tryNumber(time)) && row.number(nanoseconds) < 1e9);
  const unit = table.unit(time, 'time');
  return table.rows.map((row) => timeIn(row, time, unit) + (isSplit ? row.number(nanoseconds) / 1e9 : 0));
}

function namedPoses(table: Table, geodetic: boolean, options: PoseOptions): PoseFile {
  const { path, rows } = table;
  const quaternion = ['x', 'y', 'z', 'w'].flatMap((axis) => table.column(...quaternionNames(axis)) ?? []);
  const attitudes =
    quaternion.length === 4
      ? quaternionPoses(rows, quaternion, path, options.warnings)
      : eulerPoses(table, geodetic, options);
  const [first, second] = (geodetic ? GEODETIC : CARTESIAN).flatMap((names) => table.column(...names) ?? []);
  const height = table.column(...HEIGHT);
  const units = [first, second, height].map((column, axis) =>
    geodetic && axis < 2 ? (table.unit(column, 'angle') ?? DEGREE) / DEGREE : (table.unit(column, 'length') ?? 1),
  );
  const poses = rows.map((row, i) => {
    const [a, b, z] = [first, second, height].map((column, axis) =>
      column === undefined ? 0 : row.number(column) * units[axis],
    );
    if (!geodetic) return { ...attitudes[i], x: a, y: b, z };
    if (Math.abs(a) > 90 || Math.abs(b) > 360)
      throw row.error(`latitude ${a} and longitude ${b} are not decimal degrees`);
    return options.frame.poseOf({ latitude: a, longitude: b, altitude: z }, attitudes[i]);
  });
  if (height === undefined)
    options.warnings.push(`${path}: has no column named z or altitude, so the height is taken as 0`);
  const [times, frame] = [timesOf(table), table.column('frame', 'frame id', 'frame index', 'index', 'scan')];
  const frames = times || frame === undefined ? undefined : rows.map((row) => row.tryNumber(frame));
  return { poses, geodetic, times, frames: frames?.every(Number.isInteger) ? frames : undefined };
}

/** The rows below any titles. A title has no more than one number in three cells. */
export function dataRows(rows: Row[]): Row[] {
  const numbers = (row: Row): number =>
    row.cells.filter((cell, i) => !Number.isNaN(row.tryNumber(i)) || /^\d{4}-\d\d-\d\d[T ]\d/.test(cell)).length;
  const width = rows.at(-1)?.cells.length;
  const first = rows.findIndex(
    (row) => numbers(row) === row.cells.length || (row.cells.length === width && numbers(row) * 2 >= width),
  );
  return first < 0 ? [] : rows.slice(first);
}

function barePoses(rows: Row[], path: string, warnings: string[]): PoseFile {
  const width = rows[0].cells.length;
  if (![8, 12, 13, 16, 17].includes(width))
    throw rows[0].error(
      `has ${counted(width, 'value')}. A pose is 8 (time x y z qx qy qz qw) or 12 (a 3×4 matrix), unless a header names the columns`,
    );
  const odd = rows.find((row) => row.cells.length !== width);
  if (odd) throw odd.error(`has ${counted(odd.cells.length, 'value')}, where the lines above have ${width}`);
  const timed = width !== 12 && width !== 16;
  const times = timed ? rows.map((row) => timeIn(row, 0)) : undefined;
  // TUM's first column is a time by definition, and is doubted only if a long file writes every one as a count.
  const mayCount = width > 8 || (rows.length >= 10 && rows.every((row) => /^\d+$/.test(row.cells[0])));
  const frames = mayCount && times?.every((time) => Number.isInteger(time) && time < 1e7) ? times : undefined;
  if (width > 8)
    return {
      times,
      frames,
      poses: rows.map((row) => poseFromMatrix(row.numbers(Number(timed)), `${path}, line ${row.line}`)),
    };
  const attitudes = quaternionPoses(rows, [4, 5, 6, 7], path, warnings);
  return {
    times,
    frames,
    poses: rows.map((row, i) => ({
      ...IDENTITY,
      ...attitudes[i],
      x: row.number(1),
      y: row.number(2),
      z: row.number(3),
    })),
  };
}

/** TUM lines, KITTI matrices, or a table with named columns. */
export async function readPoseFile(path: string, options: PoseOptions): Promise<PoseFile> {
  const text = await readText(path, LIMITS.poseBytes);
  const rows = dataRows(parseRows(text, path));
  for (const required of [CARTESIAN, GEODETIC]) {
    const table = parseTable(text, path, required);
    if ('missing' in table || !table.rows.length) continue;
    // A comment in prose, such as "# columns: time x y z ...", has the names but not in their places.
    const { length } = table.rows[0].cells;
    if (table.commented && table.header.length !== length) continue;
    if (
      table.commented &&
      length === 8 &&
      table.column(...quaternionNames('w'), ...angleNames('yaw', 'heading')) === undefined
    )
      continue;
    return namedPoses(table, required === GEODETIC, options);
  }
  if (!rows.length) throw new InputError(`${path}: has no poses`);
  return barePoses(rows, path, options.warnings);
}
