import { distance } from '../../src-shared/geometry/planar';
import { clamp, mean, median, quantile } from '../../src-shared/statistics';
import type { FittedTrack } from './fit';
import type { FrameStore } from './frame-store';
import { recurrence } from './recurrence';
import type { Sighting } from './sighting';

export interface Verdict {
  /** From 0 to 1. */
  confidence: number;
  reasons: string[];
}

/** One ground for doubt: its factor on the confidence, and the words for it. */
export type Doubt = [factor: number, reason: string];

/** 0 at `bad`, 1 at `good`, and linear between. */
export function ramp(value: number, bad: number, good: number): number {
  return clamp((value - bad) / (good - bad), 0, 1);
}

/** Doubts with a factor above this are not worth a reviewer's reading. */
const NOTEWORTHY = 0.9;

export function verdictOf(doubts: Doubt[]): Verdict {
  const noteworthy = doubts.filter(([factor]) => factor < NOTEWORTHY).sort(([a], [b]) => a - b);
  return {
    confidence: doubts.reduce((product, [factor]) => product * factor, 1),
    reasons: noteworthy.map(([, reason]) => reason),
  };
}

/** Sightings that are checked for what they leave behind, and seconds further off at which their places are looked at. */
const CHECKED = 24;
const LATER = [0, 0.3, 0.8];

/**
 * How much of a sighting's place still holds returns when the track has left it, or does before it arrives.
 * A real object takes its returns along; a ghost that slides along a hedge does not. NaN if it never leaves.
 */
export async function leftBehind(store: FrameStore, { path, size }: FittedTrack, sighting: Sighting): Promise<number> {
  const { first, states } = path;
  const { frames } = store.plan;
  const here = states[sighting.frame - first];
  const shares: number[] = [];
  for (const step of [-1, 1]) {
    let frame = sighting.frame;
    const placeAt = (): { x: number; y: number } => {
      const k = clamp(frame - first, 0, states.length - 1);
      const beyond = frames[frame].time - path.times[k];
      return { x: states[k].x + beyond * states[k].vx, y: states[k].y + beyond * states[k].vy };
    };
    while (frames[frame] && distance(placeAt(), here) < size.length + 0.5) frame += step;
    const left = frames[frame]?.time;
    for (const later of LATER) {
      while (frames[frame] && Math.abs(frames[frame].time - left) < later) frame += step;
      if (frames[frame]) shares.push(recurrence(await store.frame(frame), sighting.samples));
    }
  }
  return mean(shares);
}

/** How likely it is that the track is a real, moving object, and why not. */
export async function judge(store: FrameStore, track: FittedTrack): Promise<Verdict> {
  const { sightings, path, size, seen } = track;
  const { states, times } = path;
  const stride = Math.ceil(sightings.length / CHECKED);
  const shares: number[] = [];
  for (let k = stride >> 1; k < sightings.length; k += stride)
    shares.push(await leftBehind(store, track, sightings[k]));
  const known = shares.filter((share) => !Number.isNaN(share));
  const residue = known.length > 0 ? mean(known) : 0.3;

  const span = (values: number[]): number => quantile(values, 1) - quantile(values, 0);
  const travel = Math.hypot(span(states.map(({ x }) => x)), span(states.map(({ y }) => y)));
  const duration = times[times.length - 1] - times[0];
  const proven = mean(sightings.map((sighting) => sighting.proven));
  const dynamic = mean(sightings.map((sighting) => sighting.dynamic));
  const returns = median(sightings.map((sighting) => sighting.size));
  const coverage = sightings.length / states.length;
  const percent = (share: number): string => `${Math.round(100 * share)} %`;
  const withSensor = mean(
    sightings.map((sighting, k) =>
      Number(keepsPace(sighting, sightings[Math.min(k + 3, sightings.length - 1)], track)),
    ),
  );
  return verdictOf([
    [
      duration < store.plan.settings.minDuration ? 0 : ramp(sightings.length, 2, 10),
      `seen in ${sightings.length} frames`,
    ],
    [ramp(duration, -1, 2.5), `lasts ${duration.toFixed(1)} s`],
    [ramp(travel, 0.5 + 0.15 * size.length, 2 + 0.6 * size.length), `moves only ${travel.toFixed(1)} m`],
    [ramp(residue, 0.4, 0.08), 'its place stays occupied after it has left'],
    [ramp((proven + dynamic) / 2, 0.1, 0.7), `only ${percent(proven)} of it lies where the map was seen empty`],
    [ramp(Math.log2(returns), 0, 4.5), `about ${Math.round(returns)} returns a frame`],
    [ramp(coverage, 0.2, 0.9), `hidden in ${percent(1 - coverage)} of its frames`],
    [ramp(seen.height, 0.6, 1.2), `only ${seen.height.toFixed(1)} m high`],
    [1 - withSensor * ramp(proven, 0.9, 0.3) * 0.8, 'moves with the sensor'],
    [track.class === 'other' ? 0.6 : 1, 'fits no class'],
    [seen.length < 0.75 * size.length && size.length > 3 ? 0.85 : 1, 'its length was never seen whole'],
  ]);
}

/** Whether the object and the sensor that saw it moved alike between two sightings. */
function keepsPace(a: Sighting, b: Sighting, { path: { first, states } }: FittedTrack): boolean {
  const [from, to] = [states[a.frame - first], states[b.frame - first]];
  const carried = { x: from.x + b.sensors[0].x - a.sensors[0].x, y: from.y + b.sensors[0].y - a.sensors[0].y };
  return a.sensors.length === 1 && b.sensors.length === 1 && distance(carried, to) < 0.25 * distance(from, to);
}
