import Papa from 'papaparse';
import { attributesAt } from '../../src-shared/edits/attributes';
import { entryOf } from '../../src-shared/groups';
import type { Box, Motion, Track } from '../../src-shared/model/labels';
import type { ImportedLabels } from '../../src-shared/model/recording';
import { listed } from '../../src-shared/wording';
import { LIMITS } from '../limits';
import { type Row } from '../rows';
import { partsOfTable, type Table } from '../table';
import { readText } from '../text';
import { epochUnit, parseDateTime } from '../time';
import { classOf } from './classes';
import { ATTRIBUTE_PREFIX, attributeColumns, attributeNames } from './csv-attributes';
import { toWorld } from './placement';
import { readProvenance, sidecarOf } from './provenance';
import { NO_SCAN, Reading, type LabelContext } from './reading';

const TIME = ['time', 'timestamp'];
const TRACK = ['track', 'track id', 'id'];
const CLASS = ['class', 'type', 'label', 'category'];
const SHAPE = ['x', 'y', 'z', 'length', 'width', 'height', 'yaw'] as const;
const OPTIONAL = ['score', 'points', 'ignore', 'unsure'] as const;

/** A spreadsheet runs a cell that starts so as a formula, unless an apostrophe stands before it. */
export const FORMULA = /^'*[=+\-@\t\r](?!\d+$)|^'*[=@]/;

/** Unquoted on most rows, one of these would be taken for the delimiter. */
const OTHER_DELIMITERS = /[;|\t]/;

function textOf(row: Row, column: number | undefined): string {
  const text = row.text(column).normalize();
  return text.startsWith("'") && FORMULA.test(text.slice(1)) ? text.slice(1) : text;
}

function motionOf(row: Row, column: number | undefined): Motion | undefined {
  const word = row.optionalText(column).toLowerCase();
  if (word === 'dynamic' || word === 'static') return word;
  if (word) throw row.error(`motion is "${row.text(column)}"; write dynamic or static`);
  return undefined;
}

function markOf(row: Row, column: number | undefined): boolean {
  const word = row.text(column).toLowerCase();
  if (['true', 'yes', 'false', 'no'].includes(word)) return word === 'true' || word === 'yes';
  return Boolean(row.optionalNumber(column));
}

/** Seconds of each row, from its time or else from the number of its scan. */
function clockOf(table: Table, reading: Reading): (row: Row) => number | undefined {
  const [time, frame] = [table.column(...TIME), table.column('frame')];
  if (time === undefined) return (row) => reading.timeOf(row.number(frame as number));
  const unit = table.unit(time, 'time');
  return (row) => {
    const date = row.text(time).includes(':') ? parseDateTime(row.text(time)) : NaN;
    if (!Number.isNaN(date)) return date;
    const value = row.number(time);
    return unit === undefined ? value / (epochUnit(value) ?? 1) : value * unit;
  };
}

/** What trackers give a detection that belongs to no track. */
const NO_TRACK = /^[-\u2212]1([.,]0*)?$/;

/** The attributes' columns, if they are wanted. Then a column that nothing reads is worth a word. */
function attributesIn(table: Table, reading: Reading, taken: (number | undefined)[]): [string, number][] {
  const known = reading.context.attributes;
  if (!known) return [];
  const { columns, unread } = attributeColumns(table, known, [...taken, table.column(...TIME), table.column('frame')]);
  const warning = `${table.path}: left out the columns ${listed(unread, 8)}. To keep one, name it "${ATTRIBUTE_PREFIX}NAME".`;
  if (unread.length > 0 && !reading.warnings.includes(warning)) reading.warnings.push(warning);
  return columns;
}

/** `times` has those at which each track of each class has had a box. */
function readRows(table: Table, reading: Reading, times: Map<string, Set<number>>): void {
  const [track, name] = [TRACK, CLASS].map((names) => table.column(...names));
  const [motion, ignore, unsure] = ['motion', 'ignore', 'unsure'].map((key) => table.column(key));
  const [score, points, vx, vy] = ['score', 'points', 'vx', 'vy'].map((key) => table.column(key));
  const shape = SHAPE.map((key) => table.column(key) as number);
  const units = shape.map((column, i) => table.unit(column, SHAPE[i] === 'yaw' ? 'angle' : 'length'));
  const speedUnits = [table.unit(vx, 'speed'), table.unit(vy, 'speed')];
  const timeOf = clockOf(table, reading);
  const attributes = attributesIn(table, reading, [
    track,
    name,
    motion,
    ignore,
    unsure,
    score,
    points,
    vx,
    vy,
    ...shape,
  ]);
  // What Gridtruth itself wrote is a name, whatever it looks like.
  const nameIn = (row: Row, column: number | undefined): string =>
    reading.provenance || row.optionalText(column) ? textOf(row, column) : '';
  for (const row of table.rows) {
    const [x, y, z, length, width, height, yaw] = shape.map((column, i) => row.number(column) * (units[i] ?? 1));
    if (units[6] === undefined && Math.abs(yaw) > 4 * Math.PI)
      throw row.error(`yaw is ${yaw}, which does not look like radians; name the column "yaw [deg]" or "yaw [rad]"`);
    if (Math.min(length, width, height) < 0) throw row.error('a size is negative');
    const [time, written, label] = [timeOf(row), nameIn(row, track), nameIn(row, name)];
    if (time === undefined) {
      reading.skip(NO_SCAN);
      continue;
    }
    const id = NO_TRACK.test(written) && !reading.provenance ? '' : written;
    const taken = id && entryOf(times, `${label} ${id}`, () => new Set());
    if (taken && taken.size === taken.add(time).size) throw row.error(`track ${id} has a second box at this time`);
    const [speedX, speedY] = [vx, vy].map((column, i) => {
      const speed = row.optionalNumber(column);
      return speed && speed * (speedUnits[i] ?? speedUnits[0] ?? 1);
    });
    // prettier-ignore
    const box = {
      time, x, y, z, length, width, height, yaw,
      track: id,
      class: classOf(label),
      label,
      motion: motionOf(row, motion),
      vx: speedX,
      vy: speedY,
      score: row.optionalNumber(score),
      points: row.optionalNumber(points),
      ignore: markOf(row, ignore),
      unsure: markOf(row, unsure),
      attributes: reading.attributesOf(attributes.map(([key, column]) => [key, nameIn(row, column)])),
    };
    reading.add(toWorld(box, reading.frame));
  }
}

/** Pass the file's `text` if it has been read. */
export async function readCsv(path: string, context: LabelContext = {}, text?: string): Promise<ImportedLabels> {
  const reading = new Reading(path, context, await readProvenance(sidecarOf(path)));
  const required = [[...TIME, 'frame'], ...SHAPE.map((name) => [name])];
  const times = new Map<string, Set<number>>();
  for await (const table of partsOfTable(text ?? (await readText(path)), path, required, LIMITS.labelRows))
    readRows(table, reading, times);
  times.clear();
  return reading.finish('csv');
}

/** To a micrometre, which keeps files short and changes no score. */
export function rounded(value: number): number {
  return Math.round(value * 1e6) / 1e6 + 0;
}

type OptionalColumn = (typeof OPTIONAL)[number] | 'reasons';

export const CANDIDATE_COLUMNS: OptionalColumn[] = ['score', 'reasons'];

/** The labels CSV, in order of time, a line at a time. It has the `wanted` columns even if no box has a value there. */
export function* csvLines(tracks: Track[], wanted: OptionalColumn[] = []): Generator<string> {
  const optional = OPTIONAL.filter(
    (key) => wanted.includes(key) || tracks.some(({ boxes }) => boxes.some((box) => box[key] !== undefined)),
  );
  const numbers = [...SHAPE, 'vx', 'vy'] as const;
  const cell = (box: Box, key: (typeof OPTIONAL)[number]): number | string =>
    key === 'ignore' || key === 'unsure' ? Number(Boolean(box[key])) : box[key] === undefined ? '' : rounded(box[key]);
  const text = (...cells: string[]): string =>
    Papa.unparse([cells], { escapeFormulae: FORMULA, quotes: (cell: string) => OTHER_DELIMITERS.test(cell) });
  const names = attributeNames(tracks);
  const last = wanted.filter((key) => key === 'reasons');
  yield `${['time', 'track', 'class', 'motion', ...numbers, ...optional, ...names.map((name) => text(ATTRIBUTE_PREFIX + name)), ...last].join()}\n`;
  const rows = tracks.flatMap((track) => {
    const words = text(track.id, track.class, track.motion);
    const reasons = last.map(() => text(track.reasons?.join('; ') ?? ''));
    return track.boxes.map((box) => ({ track, words, box, reasons }));
  });
  for (const { track, words, box, reasons } of rows.sort((a, b) => a.box.time - b.box.time)) {
    const values = [...numbers.map((key) => rounded(box[key])), ...optional.map((key) => cell(box, key))];
    const own = attributesAt(track, box);
    const attributes = names.map((name) => (own.has(name) ? text(String(own.get(name))) : ''));
    yield `${[box.time, words, ...values, ...attributes, ...reasons].join()}\n`;
  }
}

export function formatCsv(tracks: Track[]): string {
  return [...csvLines(tracks)].join('');
}
