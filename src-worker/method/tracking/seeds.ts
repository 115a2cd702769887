import { distance } from '../../../src-shared/geometry/planar';
import { mean } from '../../../src-shared/statistics';
import { firstAtOrAfter, nearestInTime } from '../../../src-shared/timeline';
import { membersOf } from '../../numeric/grouping';
import { classOf, completeSize } from '../detection/classes';
import type { Cluster } from '../detection/clusters';
import { boxAround, pointsOf } from '../detection/rectangle';
import { indicesOf, type FrameSpan } from '../units';
import type { Start } from './follow';
import type { FrameStore, TrackingFrame } from './frame-store';
import { recurs } from './recurrence';
import { evidenceOf } from './sides';
import { samplesOf, detectionOf } from './detection';

/** A cluster from which a track may be grown. */
export interface Seed {
  frame: number;
  cluster: Cluster;
  rank: number;
}

/** Seconds between the frames that are searched for seeds. */
const SEED_PERIOD = 0.19;
/** Seconds away at which a moving object's place should be empty. */
const ELSEWHEN = [-2, -1, -0.5, 0.5, 1, 2];
const MAX_RECURRENCE = 0.3;
/** Metres. A wider cluster is several objects side by side, each of which has better seeds elsewhere. */
const MAX_WIDTH = 3.2;
const MIN_HEIGHT = 0.7;
/** A seed's rank counts its returns that do not recur. An object that never shows MIN_RANK would be too doubtful to keep. */
const MIN_RANK = 4;
const ENOUGH_RETURNS = 300;
/** Seconds to each side within which clusters propose a velocity, and over which it must be borne out. */
const PROPOSING = 0.45;
const CHAIN = 0.65;
/** Metres per second. */
const MIN_SPEED = 0.35;

/** The span's clusters whose places are empty at other times; the largest and clearest first. */
export async function seedsOf(store: FrameStore, span: FrameSpan): Promise<Seed[]> {
  const { frames } = store.source;
  const seeds: Seed[] = [];
  let last = -Infinity;
  for (const frame of indicesOf(span)) {
    const { time } = frames[frame];
    if (time - last < SEED_PERIOD) continue;
    last = time;
    const loaded = await store.frame(frame);
    const sides: TrackingFrame[][] = [[], []];
    for (const other of new Set(ELSEWHEN.map((offset) => nearestInTime(frames, time + offset)))) {
      if (other !== frame) sides[Number(other > frame)].push(await store.frame(other));
    }
    for (const cluster of loaded.clusters) {
      if (cluster.size < MIN_RANK || cluster.height < MIN_HEIGHT || cluster.width > MAX_WIDTH) continue;
      const members = membersOf(loaded.points.clusters, cluster.label);
      const samples = pointsOf(samplesOf(loaded.points, members));
      const shares = sides
        .filter((side) => side.length > 0)
        .map(
          (side) =>
            mean(side.map((other) => samples.filter((place) => recurs(other, place, loaded.sensors)).length)) /
            samples.length,
        );
      // Something that stops leaves its place empty only before, and something that sets off only after.
      if (Math.min(...shares) > MAX_RECURRENCE) continue;
      const rank = Math.min(cluster.size, ENOUGH_RETURNS) * (1 - mean(shares)) ** 2;
      if (rank >= MIN_RANK) seeds.push({ frame, cluster, rank });
    }
  }
  return seeds.sort((a, b) => b.rank - a.rank);
}

/** The seed with the velocity that the neighbouring frames bear out, unless it is claimed or nothing does. */
export async function startOf(store: FrameStore, { frame, cluster }: Seed): Promise<Start | undefined> {
  const loaded = await store.frame(frame);
  const members = membersOf(loaded.points.clusters, cluster.label);
  const free = members.filter((i) => !loaded.claimed[i]);
  if (free.length < 0.7 * members.length) return undefined;
  const velocity = await velocityAt(store, frame, cluster);
  if (!velocity) return undefined;
  const yaw = Math.atan2(velocity.vy, velocity.vx);
  const detection = detectionOf(frame, loaded, free, {
    x: cluster.x,
    y: cluster.y,
    ...velocity,
    yaw,
  });
  const seen = { ...boxAround(detection.outline, yaw), height: detection.top };
  const size = completeSize(classOf(seen, Math.hypot(velocity.vx, velocity.vy)), seen);
  const [along, across] = evidenceOf(detection, yaw, size.length, size.width).map(({ anchor }) => anchor);
  const centre = {
    x: along * Math.cos(yaw) - across * Math.sin(yaw),
    y: along * Math.sin(yaw) + across * Math.cos(yaw),
  };
  return { frame, state: { ...centre, ...velocity, yaw }, size, speedError: 1, returns: free.length };
}

interface Velocity {
  vx: number;
  vy: number;
}

/** Tries the estimator's velocity, and those that lead to like clusters nearby; the best supported wins. */
export async function velocityAt(store: FrameStore, frame: number, seed: Cluster): Promise<Velocity | undefined> {
  const { frames, settings } = store.source;
  const { time } = frames[frame];
  // Where scans are few, the next one to each side proposes a velocity, and the one after bears it out.
  const period = Math.min(...[-1, 1].map((step) => Math.abs(frames[frame + step]?.time - time) || Infinity));
  const [proposing, chain] = [Math.max(PROPOSING, 1.2 * period), Math.max(CHAIN, 2.2 * period)];
  const span = { first: firstAtOrAfter(frames, time - chain), last: firstAtOrAfter(frames, time + chain) - 1 };
  const neighbours: { dt: number; clusters: Cluster[] }[] = [];
  for (const other of indicesOf(span)) {
    const dt = frames[other].time - time;
    const isCandidate = (cluster: Cluster): boolean =>
      distance(cluster, seed) < settings.maxSpeed * Math.abs(dt) + 1 &&
      cluster.size > seed.size / 5 &&
      cluster.size < seed.size * 5;
    if (other !== frame) neighbours.push({ dt, clusters: (await store.frame(other)).clusters.filter(isCandidate) });
  }
  const tolerance = 0.25 + 0.15 * seed.length;
  const supportOf = ({ vx, vy }: Velocity): number =>
    neighbours.reduce((total, { dt, clusters }) => {
      const place = { x: seed.x + dt * vx, y: seed.y + dt * vy };
      const gap = clusters.reduce((least, cluster) => Math.min(least, distance(cluster, place)), Infinity);
      return total + Math.exp(-0.5 * (gap / (tolerance + 0.02 * Math.hypot(vx, vy))) ** 2);
    }, 0);
  const candidates = neighbours
    .filter(({ dt }) => Math.abs(dt) > 0.15 && Math.abs(dt) < proposing)
    .flatMap(({ dt, clusters }) => clusters.map(({ x, y }) => ({ vx: (x - seed.x) / dt, vy: (y - seed.y) / dt })));
  const estimated = { vx: seed.vx, vy: seed.vy };
  // The estimator has weighed every scan, so its velocity wins a near tie.
  let best = { velocity: estimated, support: supportOf(estimated) + (Math.hypot(seed.vx, seed.vy) > 1 ? 1 : 0) };
  for (const velocity of candidates) {
    const support = supportOf(velocity);
    if (support > best.support) best = { velocity, support };
  }
  const borneOut = best.support >= Math.max(1.5, 0.28 * neighbours.length);
  return borneOut && Math.hypot(best.velocity.vx, best.velocity.vy) > MIN_SPEED ? best.velocity : undefined;
}
