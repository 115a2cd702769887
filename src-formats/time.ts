import { mean, median } from '../src-shared/statistics';

export const PER_SECOND = [1, 1e3, 1e6, 1e9];

/** Units in a second, if the value is an epoch time between 1990 and 2100 in one of the usual units. */
export function epochUnit(value: number): number | undefined {
  return PER_SECOND.find((unit) => value / unit > 6.3e8 && value / unit < 4.1e9);
}

/** The median step between different times, in any order; NaN of fewer than two. */
export function usualStep(times: readonly number[]): number {
  const sorted = [...new Set(times)].sort((a, b) => a - b);
  return median(sorted.slice(1).map((time, i) => time - sorted[i]));
}

/**
 * Units in a second, of times in seconds, milliseconds, microseconds or nanoseconds. An epoch time shows its unit by
 * its size; any other by its step, as scans come between 15 ms and 15 s apart.
 */
export function timeUnit(times: readonly number[]): number {
  const step = usualStep(times);
  const byStep = PER_SECOND.find((unit) => !(step / unit >= 15)) ?? 1e9;
  const bySize = epochUnit(median(times));
  // A clock that counts from power-on passes through the epoch's range too, but then its steps would be of minutes.
  return bySize !== undefined && !(step / bySize >= 30) ? bySize : byStep;
}

export function toSeconds(times: readonly number[]): number[] {
  const unit = timeUnit(times);
  return times.map((time) => time / unit);
}

/** Epoch seconds of `2011-09-26 13:04:32.335337` or its ISO 8601 form, in UTC unless it names a zone; else NaN. */
export function parseDateTime(text: string): number {
  const match = /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d:\d\d)([.,]\d+)? ?(Z|[-+]\d\d:?\d\d)?$/.exec(text);
  if (!match) return NaN;
  const [, date, clock, fraction = '0', zone = 'Z'] = match;
  return Date.parse(`${date}T${clock}${zone}`) / 1000 + Number(fraction.replace(',', '.'));
}

/** Far enough apart, in seconds, to be scans. */
const areSpaced = (times: number[]): boolean => times.length === 1 || usualStep(times) > 0.015;

/** The mean miss of the usual step. */
function unevenness(times: number[]): number {
  const [sorted, step] = [[...times].sort((a, b) => a - b), usualStep(times)];
  return mean(sorted.slice(1).map((time, i) => Math.abs(time - sorted[i] - step)));
}

/** SECONDS.NANOSECONDS without leading zeros, in which 0.05 s is .50000000. The steps show whether it is meant so. */
function unpaddedStamps(names: string[]): number[] | undefined {
  const split = names.map((name) => /(\d+)\.(0|[1-9]\d{0,8})(?!\d)/.exec(name));
  if (!split.every((match) => match !== null)) return undefined;
  const digits = split.reduce((most, match) => Math.max(most, match[2].length), 0);
  const counts = split.map(([, whole, part]) => Number(whole) + Number(part) / 10 ** digits);
  const decimals = split.map(([both]) => Number(both));
  return digits % 3 === 0 && areSpaced(counts) && !(unevenness(counts) >= unevenness(decimals) - 1e-6)
    ? counts
    : undefined;
}

function stampsInNames(names: string[]): number[] | undefined {
  const split = names.map((name) => /(?<!\d)(\d{10})[-_](\d{1,9})(?!\d)/.exec(name));
  if (split.every((match) => match !== null) && epochUnit(Number(split[0][1])) === 1) {
    const digits = split.reduce((most, match) => Math.max(most, match[2].length), 0);
    const times = split.map((match) => Number(match[1]) + Number(match[2]) / 10 ** digits);
    // The same second in every name of a long run is the recording's start, and what follows it a counter.
    if (digits % 3 === 0 && areSpaced(times)) return times;
  }
  const dated = names.map((name) =>
    /(\d{4})-?(\d\d)-?(\d\d)[-_T ](\d\d)[-_:.]?(\d\d)[-_:.]?(\d\d)[-_.]?(\d{3,9})(?!\d)/.exec(name),
  );
  if (!dated.every((match) => match !== null)) return undefined;
  const times = dated.map(([, y, m, d, h, min, s, part]) => parseDateTime(`${y}-${m}-${d} ${h}:${min}:${s}.${part}`));
  return areSpaced(times) && times.every(Number.isFinite) ? times : undefined;
}

/** Names that rise by more are milliseconds or finer: no LiDAR scans much over 30 times a second. */
const LARGEST_COUNTER_STEP = 30;

/** Seconds, from file names without their extensions. Undefined where the names only count the scans. */
export function timesInNames(names: string[]): number[] | undefined {
  const stamps = names.length
    ? (stampsInNames(names) ?? (names.length > 2 ? unpaddedStamps(names) : undefined))
    : undefined;
  if (stamps) return stamps;
  const numbers = names.map((name) => name.match(/\d+(\.\d+)?/g)?.reverse() ?? []);
  const columns = (numbers[0] ?? []).map((_, column) => numbers.map((row) => Number(row[column])));
  const distinct = columns.filter((values) => values.every(Number.isFinite) && new Set(values).size === names.length);
  const values =
    distinct.find((column) => epochUnit(column[0])) ??
    distinct.find((column) =>
      column.every(Number.isInteger) ? usualStep(column) > LARGEST_COUNTER_STEP : areSpaced(column),
    );
  return values && toSeconds(values);
}
