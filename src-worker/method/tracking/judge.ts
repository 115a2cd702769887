import { overlapArea } from '../../../src-shared/geometry/footprint';
import { distance } from '../../../src-shared/geometry/planar';
import { CLASS_FACTS } from '../../../src-shared/model/classes';
import type { Footprint } from '../../../src-shared/model/labels';
import { mean, median, quantile, sum } from '../../../src-shared/statistics';
import { isVehicle } from '../detection/classes';
import { percent, ramp, type Doubt } from '../scoring/confidence';
import type { FittedTrack } from './fit';
import type { FrameStore } from './frame-store';
import type { Path } from './path';
import { GHOSTLY, residueShare, type Residue } from './residue';
import type { Sighting } from './sighting';

/** What speaks against the track's being a real, moving object, by what else is there. */
export function doubtsOfSurroundings(store: FrameStore, track: FittedTrack, residues: Residue[]): Doubt[] {
  const residue = residueShare(residues);
  return [
    [Number.isNaN(residue) ? 0.2 : ramp(residue, GHOSTLY, 0.12), 'its place stays occupied after it has left'],
    [ramp(sharedGround(store, track), 0.35, 0.05), 'overlaps another track'],
  ];
}

/** The same, by the track alone. */
export function doubtsOfTrack(track: FittedTrack): Doubt[] {
  return [...doubtsOfEvidence(track), ...doubtsOfMotion(track), ...doubtsOfShape(track)];
}

export function claimedArea(store: FrameStore, frame: number, box: Footprint): number {
  return store.boxesAt(frame).reduce((area, other) => area + overlapArea(box, other), 0);
}

/** The mean share of its box that tracks found before it cover. */
function sharedGround(store: FrameStore, { path, size }: FittedTrack): number {
  const covered = path.states.map(({ x, y, yaw }, k) =>
    claimedArea(store, path.first + k, { x, y, yaw, length: size.length, width: size.width }),
  );
  return mean(covered) / (size.length * size.width);
}

/** Whether it moves at more than half its usual pace, frame by frame: a waiting object shows no dynamic cells. */
function framesInMotion({ sightings, path: { first, states } }: FittedTrack): boolean[] {
  const speeds = states.map(({ vx, vy }) => Math.hypot(vx, vy));
  const usual = quantile(
    sightings.map(({ frame }) => speeds[frame - first]),
    0.9,
  );
  return speeds.map((speed) => speed >= usual / 2);
}

/** Judged while it moves: a bush stands as well as a car does. */
function doubtsOfEvidence(track: FittedTrack): Doubt[] {
  const { sightings, path, seen } = track;
  const inMotion = framesInMotion(track);
  const moving = sightings.filter(({ frame }) => inMotion[frame - path.first]);
  const duration = path.times[path.times.length - 1] - path.times[0];
  const proven = mean(moving.map((sighting) => sighting.proven));
  const dynamic = mean(moving.map((sighting) => sighting.dynamic));
  const returns = quantile(
    moving.map((sighting) => sighting.size),
    0.8,
  );
  // Points per steradian. A 16-beam sensor, the coarsest in use, has 8,000.
  const densities = moving.map(
    ({ count, sensors, samples: { x, y } }) =>
      (count * Math.min(...sensors.map((sensor) => distance(sensor, { x: x[0], y: y[0] }))) ** 2) /
      (seen.width * seen.height),
  );
  const coverage = Math.min(sightings.length / path.states.length, moving.length / sum(inMotion.map(Number)));
  const withSensor = mean(
    moving.map((sighting, k) => Number(keepsPace(sighting, moving[Math.min(k + 3, moving.length - 1)], track))),
  );
  return [
    [ramp(sightings.length, 2, 10) * ramp(duration, -1, 2), `seen in ${sightings.length} frames`],
    [ramp((proven + 2 * dynamic) / 3, 0.1, 0.75), `only ${percent(proven)} of it lies where the map was seen empty`],
    [ramp(Math.log2(returns / Math.max(1, seen.length / 2)), 0.5, 3.5), `about ${Math.round(returns)} returns a frame`],
    [ramp(Math.log10(quantile(densities, 0.8)), 2.5, 3.3), 'too few returns for something so near'],
    [ramp(coverage, 0.2, 0.9), `hidden for ${percent(1 - coverage)} of its way`],
    [1 - 0.8 * withSensor * ramp(proven, 0.9, 0.4), 'moves with the sensor'],
    [1 - 0.5 * ramp(unsteadiness(path), 0.2, 0.4) * ramp(proven, 0.9, 0.5), 'moves in jerks'],
  ];
}

/** Seconds to each side within which a road user's acceleration hardly changes. */
const STEADY = 0.4;

/** In metres per second: how far the velocity strays from that of a steady acceleration. */
function unsteadiness({ times, states }: Path): number {
  const period = (times[times.length - 1] - times[0]) / (times.length - 1);
  const step = Math.max(1, Math.round(STEADY / period));
  if (states.length <= 2 * step) return 0;
  const squares = states.slice(step, -step).map(({ vx, vy }, k) => {
    const [before, after] = [states[k], states[k + 2 * step]];
    return (vx - (before.vx + after.vx) / 2) ** 2 + (vy - (before.vy + after.vy) / 2) ** 2;
  });
  return Math.sqrt(mean(squares)) * Math.min(1, (STEADY / (step * period)) ** 2);
}

function doubtsOfMotion({ path: { states }, size, class: name }: FittedTrack): Doubt[] {
  const span = (values: number[]): number => quantile(values, 1) - quantile(values, 0);
  const travel = Math.hypot(span(states.map(({ x }) => x)), span(states.map(({ y }) => y)));
  const ahead = sum(states.map(({ vx, vy, yaw }) => vx * Math.cos(yaw) + vy * Math.sin(yaw)));
  const directness = ahead / sum(states.map(({ vx, vy }) => Math.hypot(vx, vy) + 1e-6));
  return [
    [ramp(travel, 0.5 + 0.2 * size.length, 3 + 0.4 * size.length), `moves only ${travel.toFixed(1)} m`],
    [isVehicle(name) ? 0.2 + 0.8 * ramp(directness, 0.6, 0.9) : 1, 'slides sideways or back and forth'],
  ];
}

function doubtsOfShape({ sightings, size, seen, class: name }: FittedTrack): Doubt[] {
  const excess = Math.max(seen.length / CLASS_FACTS[name].largest.length, seen.width / CLASS_FACTS[name].largest.width);
  const flicker = median(sightings.slice(1).map(({ top }, k) => Math.abs(top - sightings[k].top)));
  return [
    [
      name === 'pedestrian' ? ramp(seen.height, 0.8, 1.35) : ramp(seen.height, 0.6, 1.2),
      `only ${seen.height.toFixed(1)} m high`,
    ],
    [isVehicle(name) ? 1 : 0.55 + 0.45 * ramp(seen.height, 2.6, 2.1), 'too tall for a person'],
    [0.2 + 0.8 * ramp(excess, 1.3, 1), `too large for a ${name}`],
    [0.3 + 0.7 * ramp(flicker, 0.5, 0.15), 'its height keeps changing'],
    [name === 'other' ? 0.6 : 1, 'fits no class'],
    [isVehicle(name) && seen.length < 0.75 * size.length ? 0.85 : 1, 'its length was never seen whole'],
  ];
}

/** Whether the object and the sensor that saw it moved alike between two sightings. */
function keepsPace(a: Sighting, b: Sighting, { path: { first, states } }: FittedTrack): boolean {
  const [from, to] = [states[a.frame - first], states[b.frame - first]];
  const carried = { x: from.x + b.sensors[0].x - a.sensors[0].x, y: from.y + b.sensors[0].y - a.sensors[0].y };
  return a.sensors.length === 1 && b.sensors.length === 1 && distance(carried, to) < 0.25 * distance(from, to);
}
