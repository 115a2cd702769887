import { distance } from '../../../src-shared/geometry/planar';
import { cheapestPairs } from '../../../src-shared/metrics/pairing';
import type { NetDetection, WatchedFrame } from '../../../src-shared/model/training';
import { HALTED, speedOf } from '../tracking/path';
import { unlikeness } from './detections';

export type Sighting = NetDetection & { frame: number; time: number };

/** Fainter detections speak for a tracklet of the method's, but make none of their own. */
const DISTINCT = 0.12;
/** Seconds for which a tracklet is kept unseen: one that moves, and one that stands. */
const PATIENCE = { moving: 1.1, standing: 5 };
/** Seconds over which a velocity is measured. Until then the net's flow stands in. */
const BASELINE = 1;

interface Open {
  sightings: Sighting[];
  vx: number;
  vy: number;
}

/** Joins detections from frame to frame, by where they are expected and by their embeddings (Wirges, section 7.2.1). */
export function associated(watched: WatchedFrame[]): Sighting[][] {
  const all: Open[] = [];
  let open: Open[] = [];
  for (const { frame, time, detections } of watched) {
    open = open.filter((one) => time - lastOf(one).time <= PATIENCE[speedOf(one) < HALTED ? 'standing' : 'moving']);
    const fresh = detections.filter(({ score }) => score >= DISTINCT).map((one) => ({ ...one, frame, time }));
    const links = open.flatMap((one, truth) =>
      fresh.map((next, found) => ({ truth, found, cost: costOf(one, next) })).filter(({ cost }) => cost < Infinity),
    );
    const pairs = cheapestPairs(links, ({ cost }) => cost);
    for (const { truth, found } of pairs) extend(open[truth], fresh[found]);
    const born = fresh
      .filter((_, k) => !pairs.some(({ found }) => found === k))
      .map((first) => ({ sightings: [first], vx: first.vx, vy: first.vy }));
    open.push(...born);
    all.push(...born);
  }
  return all.map(({ sightings }) => sightings);
}

const lastOf = ({ sightings }: Open): Sighting => sightings[sightings.length - 1];

function costOf(open: Open, next: Sighting): number {
  const { box, time, embedding } = lastOf(open);
  const [shorter, longer] = [box.length, next.box.length].sort((a, b) => a - b);
  const lapse = speedOf(open) < HALTED ? 0 : next.time - time;
  const expected = { x: box.x + lapse * open.vx, y: box.y + lapse * open.vy };
  const miss = distance(expected, next.box) / (0.7 + 0.2 * shorter + 0.3 * lapse * speedOf(open));
  return miss > 1 || longer > 2 * Math.max(1, shorter) ? Infinity : miss + unlikeness(embedding, next.embedding) / 2;
}

function extend(open: Open, next: Sighting): void {
  const from = open.sightings.findLast(({ time }) => next.time - time >= BASELINE);
  open.sightings.push(next);
  open.vx = from ? (next.box.x - from.box.x) / (next.time - from.time) : next.vx;
  open.vy = from ? (next.box.y - from.box.y) / (next.time - from.time) : next.vy;
}
