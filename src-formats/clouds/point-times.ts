/** No format states the unit or the origin of its points' times, and drivers leave stray values among them. */
import { epochUnit } from '../time';

/** Seconds. No sweep is shorter or longer. */
const SWEEP = { shortest: 0.002, longest: 0.6 };
const SAMPLES = 1000;
/** Shares of the values that are set aside at each end, until the rest fit a sweep. */
const TRIMS = [0.02, 0.25];

/** Distinct, so that a value that stands for "no time" counts once however many points have it. */
function sortedSample(times: Float64Array): Float64Array {
  const sample = new Set<number>();
  const step = Math.floor(times.length / SAMPLES) | 1;
  for (let i = 0; i < times.length; i += step) if (Number.isFinite(times[i])) sample.add(times[i]);
  return Float64Array.from(sample).sort();
}

/** Units in a second: the fewest in which the sweep is short enough. */
function unitOf(sorted: Float64Array): number | undefined {
  const units = [epochUnit(sorted[sorted.length >> 1]) ?? 1, 1e3, 1e6, 1e9];
  const fits = TRIMS.map((share) => {
    const cut = Math.min(Math.ceil(share * sorted.length), Math.max(0, (sorted.length >> 1) - 1));
    const span = sorted[sorted.length - 1 - cut] - sorted[cut];
    return units.find((unit) => span > 0 && span / unit < SWEEP.longest);
  });
  return fits.find((unit) => unit !== undefined);
}

/** Seconds from the scan's time; times far from zero are absolute. Undefined where they fit no reading. */
export function offsetsOf(times: Float64Array, scanTime: number | undefined): Float32Array | undefined {
  const sorted = sortedSample(times);
  // Epoch seconds in float32 are rounded to minutes.
  if (sorted.length < 3 && sorted.every((time) => time > 1e8 && time === Math.fround(time))) return undefined;
  const unit = unitOf(sorted);
  if (unit === undefined) return undefined;
  const middle = sorted[sorted.length >> 1];
  const inSweep = (time: number): boolean => Math.abs(time - middle) < SWEEP.longest * unit;
  let [first, last] = [middle, middle];
  for (let i = 0; i < times.length; i++) {
    if (times[i] < first && inSweep(times[i])) first = times[i];
    if (times[i] > last && inSweep(times[i])) last = times[i];
  }
  if ((last - first) / unit < SWEEP.shortest) return undefined;
  const start = first / unit;
  // On another clock than the scan's, the best guess is the drivers' habit of stamping a sweep's start.
  const [origin = start] = [0, scanTime ?? 0]
    .filter((time) => Math.abs(start - time) < SWEEP.longest)
    .sort((a, b) => Math.abs(start - a) - Math.abs(start - b));
  const offsets = new Float32Array(times.length);
  for (let i = 0; i < times.length; i++)
    offsets[i] = (inSweep(times[i]) ? times[i] : (first + last) / 2) / unit - origin;
  return offsets;
}
