import { toLocal } from '../../../src-shared/geometry/planar';
import { CLASS_FACTS, type ObjectClass, type Size } from '../../../src-shared/model/classes';
import type { Footprint } from '../../../src-shared/model/labels';
import { mean, median, quantile, sum, weightedQuantile } from '../../../src-shared/statistics';
import { classOf } from '../detection/classes';
import { fitRectangle } from '../detection/rectangle';
import { ramp, type Doubt } from '../scoring/confidence';
import { outlineOf, type Column } from './columns';

/** A group of columns, boxed, with what speaks against its being a vehicle. */
export interface Shape extends Footprint, Size {
  class: ObjectClass;
  doubts: Doubt[];
}

/** Metres from the box's edge within which a column is on the shell. */
const SHELL = 0.35;
/** Metres of length over which one height of the profile is taken. */
const SLICE = 0.3;

/** Metres by which gathering over time and agents blurs a size. */
const BLUR = 0.2;
/** The share of the returns that may lie outside each side: mirrors, noise, and passers-by. */
const STRAY = 0.004;

/** The box that the columns hug, without the strays. */
function trimmedBox(columns: Column[]): Footprint {
  const rough = fitRectangle(outlineOf(columns));
  const local = columns.map((column) => toLocal(rough, column));
  const weights = columns.map(({ returns }) => returns);
  const rangeOf = (values: number[]): number[] =>
    [STRAY, 1 - STRAY].map((share) => weightedQuantile(values, weights, share));
  const [[back, front], [right, left]] = [rangeOf(local.map(({ x }) => x)), rangeOf(local.map(({ y }) => y))];
  return fitRectangle(
    outlineOf(
      columns.filter((_, i) => local[i].x >= back && local[i].x <= front && local[i].y >= right && local[i].y <= left),
    ),
  );
}

/** The heading points away from where the profile is high, as a bonnet is longer and lower than a boot. */
export function shapeOf(columns: Column[]): Shape {
  const box = trimmedBox(columns);
  const local = columns.map((column) => ({ place: toLocal(box, column), top: column.top, low: column.low }));
  const slices = Array.from({ length: Math.max(1, Math.round(box.length / SLICE)) }, (): number[] => []);
  for (const {
    place: { x },
    top,
  } of local)
    slices[Math.min(slices.length - 1, Math.max(0, Math.floor((x / box.length + 0.5) * slices.length)))]?.push(top);
  const profile = slices.filter((tops) => tops.length > 0).map((tops) => quantile(tops, 0.9));
  const height = quantile(profile, 0.85);
  const [rear, nose] = [mean(profile.slice(0, 2)), mean(profile.slice(-2))];
  const seen = { length: box.length, width: box.width, height };
  const name = classOf({ ...seen, length: Math.max(3, box.length) }, 0);
  const large = name === 'truck' || name === 'bus';

  const onShell = ({ place: { x, y } }: (typeof local)[number]): boolean =>
    Math.min(box.length / 2 - Math.abs(x), box.width / 2 - Math.abs(y)) < SHELL;
  const lowReturns = (some: typeof local): number => sum(some.map(({ low }) => low));
  const shell = lowReturns(local) < 10 ? 0.65 : lowReturns(local.filter(onShell)) / lowReturns(local);
  // A vehicle's profile rises and falls once; whatever more it travels up and down is roughness.
  const climb = sum(profile.slice(1).map((top, k) => Math.abs(top - profile[k])));
  const roughness = (climb - (2 * Math.max(...profile) - profile[0] - profile[profile.length - 1])) / box.length;
  const bonnet = height - Math.min(rear, nose);
  const doubts: Doubt[] = [
    [ramp(box.length, large ? 4.5 : 1.7, large ? 6 : 3.2), `only ${box.length.toFixed(1)} m of it was seen`],
    [ramp(box.width, large ? 1.8 : 0.9, large ? 2.2 : 1.45), `only ${box.width.toFixed(1)} m wide`],
    [
      ramp(box.length / CLASS_FACTS[name].largest.length, 1.15, 1) *
        ramp((box.width - BLUR) / CLASS_FACTS[name].largest.width, 1.15, 0.97),
      `too large for a ${name}`,
    ],
    [ramp(height / box.width, 1.75, 1.35), 'too narrow for its height'],
    [ramp(box.length / box.width, 1, 1.7), 'nearly square'],
    [ramp(height, 1, 1.3) * ramp(height, 4.3, 4), `${height.toFixed(1)} m high`],
    [
      (large ? 0.55 : 0.15) + (large ? 0.3 : 0.85) * ramp(bonnet, 0.15, 0.35),
      large ? 'could be a container or a hut' : 'has no bonnet',
    ],
    [ramp(Math.min(rear, nose), 0.3, 0.5) * ramp(median(profile) / height, 0.5, 0.7), 'mostly lower than a vehicle'],
    [ramp(shell, 0.35, 0.75), 'not hollow, as a vehicle is'],
    [ramp(roughness, 0.6, 0.2), 'rough, like foliage'],
    [ramp(profile.length / slices.length, 0.5, 0.85) * ramp(columns.length, 15, 45), 'few returns'],
  ];
  const lean = sum(profile.map((top, k) => Math.min(top, height) * (k - (profile.length - 1) / 2)));
  return { ...box, height, yaw: box.yaw + (lean > 0 ? Math.PI : 0), class: name, doubts };
}
