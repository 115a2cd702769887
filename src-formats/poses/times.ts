import { InputError } from '../../src-shared/errors';
import { LIMITS } from '../limits';
import { parseRows } from '../rows';
import { parseTable, type Table } from '../table';
import { readText } from '../text';
import { epochUnit, parseDateTime, PER_SECOND, timeUnit, toSeconds, usualStep } from '../time';
import { dataRows, TIME_NAMES, timeIn } from './file';

/** A title such as "Scan time of drive 3" has the name too, but is no header of the numbers below it. */
function isHeaded({ header, rows: [first] }: Table, text: string): boolean {
  return first && (header.length === first.cells.length || /[,;]/.test(text.split('\n')[first.line - 1]));
}

function rawTimes(text: string, path: string): number[] {
  const lines = text
    .replace(/#.*/g, '')
    .split('\n')
    .map((line) => line.trim());
  const dates = lines.filter(Boolean).map(parseDateTime);
  if (dates.every(Number.isFinite)) return dates;
  // With one number a line, a comma is a decimal mark.
  const single =
    lines.every((line) => !/^\d/.test(line) || /^\d+(,\d+)?(e[-+]?\d+)?$/i.test(line)) &&
    !/^\D.*,/m.test(lines.join('\n').trim());
  const plain = single ? text.replaceAll(',', '.') : text;
  const table = parseTable(plain, path, [TIME_NAMES]);
  if (!('missing' in table) && isHeaded(table, plain)) {
    const column = table.column(...TIME_NAMES) ?? 0;
    const unit = table.unit(column, 'time');
    return table.rows.map((row) => timeIn(row, column, unit));
  }
  const rows = parseRows(plain, path);
  if (/^(frame|scan|index|seq|id)$/i.test(rows[0]?.cells.join() ?? ''))
    throw rows[0].error(`the column ${rows[0].cells[0]} counts the scans; give their times, in a column named "time"`);
  return dataRows(rows).map((row) => {
    if (row.cells.length > 1) throw row.error('has several values; give one time a line, or name a column "time"');
    return timeIn(row, 0);
  });
}

/** Seconds: one time a line, as a number in any unit or as a date and time, or a table's column named time. */
export async function readTimes(path: string): Promise<number[]> {
  const times = rawTimes(await readText(path, LIMITS.poseBytes), path);
  if (!times.length) throw new InputError(`${path}: has no times`);
  return toSeconds(times);
}

function extent(times: readonly number[]): [number, number] {
  return [times.reduce((a, b) => Math.min(a, b)), times.reduce((a, b) => Math.max(a, b))];
}

/** Poses come at any rate, so their step does not show their unit. It is the one that best fits them to the scans. */
export function poseTimesInSeconds(times: number[], scanTimes: number[]): number[] {
  const [[first, last], [start, end], step] = [extent(times), extent(scanTimes), usualStep(times)];
  const fit = (unit: number): number =>
    (Math.min(last / unit, end) - Math.max(first / unit, start)) /
    (Math.max(last / unit, end) - Math.min(first / unit, start));
  const plausible = PER_SECOND.filter((unit) => step / unit > 5e-4 && fit(unit) > 0);
  const unit = plausible.sort((a, b) => fit(b) - fit(a))[0] ?? epochUnit(first) ?? timeUnit(times);
  return times.map((time) => time / unit);
}
