import { median } from '../src-shared/statistics';

const PER_SECOND = [1, 1e3, 1e6, 1e9];

/** Units in a second, if the value is an epoch time between 1990 and 2100 in one of the usual units. */
export function epochUnit(value: number): number | undefined {
  return PER_SECOND.find((unit) => value / unit > 6.3e8 && value / unit < 4.1e9);
}

/**
 * Units in a second, of times in seconds, milliseconds, microseconds or nanoseconds. An epoch time shows its unit by
 * its size; any other by its step, as sensors and poses come between 0.4 and 400 times a second.
 */
export function timeUnit(times: readonly number[]): number {
  const sorted = [...new Set(times)].sort((a, b) => a - b);
  const step = median(sorted.slice(1).map((time, i) => time - sorted[i]));
  const byStep = PER_SECOND.find((unit) => !(step / unit >= 2.5)) ?? 1e9;
  const bySize = epochUnit(sorted[0]);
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
