import { InputError } from '../../src-shared/errors';
import { LIMITS } from '../limits';
import { decodeText } from '../unicode';
import { redOf, usedFields } from './fields';
import { coordinatesFor, type CloudContext, type RawPoints } from './points';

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

const [LINE_FEED, RETURN, SPACE, SEMICOLON, MINUS, POINT, COMMA, ZERO] = Buffer.from('\n\r ;-.,0');
const POWERS_OF_TEN = Array.from({ length: 23 }, (_, power) => 10 ** power);

const isGap = (byte: number): boolean => byte <= SPACE || byte === SEMICOLON;

/** Plain decimals are read from the bytes, as making a string of each is ten times slower. Undefined if no number. */
function numberAt(bytes: Buffer, start: number, end: number): number | undefined {
  const first = bytes[start] === MINUS ? start + 1 : start;
  let [digits, mark, at] = [0, -1, first];
  for (; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit >= 0 && digit <= 9) digits = 10 * digits + digit;
    else if (mark < 0 && (bytes[at] === POINT || bytes[at] === COMMA)) mark = at;
    else break;
  }
  if (at === end && end - first > Number(mark >= 0) && end - first < POWERS_OF_TEN.length)
    return (first > start ? -digits : digits) / POWERS_OF_TEN[mark < 0 ? 0 : end - mark - 1];
  const text = bytes.toString('latin1', start, Math.min(end, start + 400));
  const value = Number(text.replace(',', '.'));
  return Number.isNaN(value) && !/^[-+]?(nan|inf)/i.test(text) ? undefined : value;
}

const [TIME, INTENSITY] = [3, 4];

const float = new Float32Array(1);
const floatBits = new Uint32Array(float.buffer);

/** A packed colour is written as its integer, or as the float that has the same bits. */
function colourOf(value: number): number {
  float[0] = value;
  return Number.isInteger(value) ? value : floatBits[0];
}

/** One point a line. */
export function parseTextCloud(
  { body, count, columns, firstLine, more }: TextPoints,
  context: CloudContext,
): RawPoints {
  const { path } = context;
  const fields = columns.map((name) => ({ name }));
  const { axes, time, intensity, colour } = usedFields(fields, context);
  const roles = fields.map((field) => [...axes, time, intensity ?? colour].indexOf(field));
  const truncated = (): InputError =>
    new InputError(`${path}: is truncated: it has fewer than the ${count} points that its header claims`);
  if (2 * count * columns.length - 1 > body.length) throw truncated();
  const xyz = coordinatesFor(count, context);
  const times = time && new Float64Array(count);
  const strengths = (intensity ?? colour) && new Float32Array(count);
  let [point, line, column] = [0, firstLine, 0];
  const fail = (cause: string): InputError => new InputError(`${path}, line ${line}: ${cause}`);
  for (let at = 0; at <= body.length && !(more && point === count); at++) {
    const start = at;
    while (at < body.length && !isGap(body[at])) at++;
    if (at > start) {
      if (point === count) throw fail(`the header claims ${count} points, but more follow`);
      const role = column < roles.length ? roles[column] : -1;
      const value = role < 0 ? 0 : numberAt(body, start, at);
      if (value === undefined)
        throw fail(`"${body.toString('latin1', start, Math.min(at, start + 40))}" is not a number`);
      if (role === TIME && times) times[point] = value;
      else if (role === INTENSITY && strengths) strengths[point] = colour ? redOf(colourOf(value)) : value;
      else if (role >= 0) xyz[3 * point + role] = value;
      column++;
    }
    if (at < body.length && body[at] !== LINE_FEED && (body[at] !== RETURN || body[at + 1] === LINE_FEED)) continue;
    if (column === columns.length) point++;
    else if (column > 0 && column < columns.length && at === body.length) throw truncated();
    else if (column > 0) throw fail(`has ${column} values, where the header names ${columns.length}`);
    column = 0;
    line++;
  }
  if (point < count) throw truncated();
  return { xyz, times, intensity: strengths, timeField: time?.name };
}
