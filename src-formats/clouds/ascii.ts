import { InputError } from '../../src-shared/errors';
import type { Cloud } from '../../src-shared/model/recording';
import { LIMITS } from '../limits';
import { decodeText } from '../text';
import { finiteCloud, usedFields, type CloudContext } from './fields';

export interface Header {
  /** Each line's words. */
  lines: string[][];
  /** All that follows it. */
  body: Buffer;
}

/** The text that opens a PCD or PLY file, up to and including the line that `last` matches. */
export function splitHeader(file: Buffer, last: RegExp, path: string): Header | undefined {
  // Only a cloud that is text throughout can have been saved as UTF-16.
  const bytes = file[0] >= 0xfe || file[0] === 0 || file[1] === 0 ? Buffer.from(decodeText(file, path)) : file;
  const text = bytes.toString('latin1', 0, Math.min(bytes.length, LIMITS.headerBytes));
  const match = last.exec(text);
  if (!match) return undefined;
  let end = match.index + match[0].length;
  // A line feed after a lone carriage return is the header's only if its other lines have one too.
  if (text[end] === '\r' && text[end + 1] === '\n' && text.lastIndexOf('\n', end) >= 0) end++;
  const lines = text
    .slice(0, end)
    .replace(/^\xEF\xBB\xBF/, '')
    .split(/\r\n|\r|\n/);
  return { lines: lines.map((line) => line.trim().split(/\s+/)), body: bytes.subarray(end + 1) };
}

export interface TextPoints {
  body: Buffer;
  count: number;
  /** The field of each column. */
  columns: string[];
  /** Number in the file of the body's first line. */
  firstLine: number;
  /** Other lines may follow the points. */
  more?: boolean;
}

/** One point a line. */
export function parseTextCloud({ body, count, columns, firstLine, more }: TextPoints, context: CloudContext): Cloud {
  const { path } = context;
  const used = usedFields(
    columns.map((name, column) => ({ name, column })),
    path,
  ).map((field) => field.column);
  if (body.length > LIMITS.textBytes) throw new InputError(`${path}: is too large for a cloud in text`);
  const truncated = (): InputError =>
    new InputError(`${path}: is truncated: it has fewer than the ${count} points that its header claims`);
  if (2 * count * columns.length - 1 > body.length) throw truncated();
  const xyz = new Float32Array(3 * count);
  const times = used.length > 3 ? new Float64Array(count) : undefined;
  const lines = body.toString('latin1').split(/\r\n|\r|\n/);
  let point = 0;
  for (const [i, line] of lines.entries()) {
    const cells = line.trim().split(/[\s;]+/);
    if (!cells[0]) continue;
    const fail = (cause: string): InputError => new InputError(`${path}, line ${firstLine + i}: ${cause}`);
    if (point === count && more) break;
    if (point === count) throw fail(`the header claims ${count} points, but more follow`);
    if (cells.length < columns.length && i === lines.length - 1) throw truncated();
    if (cells.length !== columns.length)
      throw fail(`has ${cells.length} values, where the header names ${columns.length}`);
    for (let k = 0; k < used.length; k++) {
      const cell = cells[used[k]];
      let value = Number(cell);
      if (Number.isNaN(value)) value = Number(cell.replace(',', '.'));
      if (Number.isNaN(value) && !/^[-+]?(nan|inf)/i.test(cell)) throw fail(`"${cell.slice(0, 40)}" is not a number`);
      if (k < 3) xyz[3 * point + k] = value;
      else if (times) times[point] = value;
    }
    point++;
  }
  if (point < count) throw truncated();
  return finiteCloud(xyz, times, context);
}
