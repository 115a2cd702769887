import { covers, overlapArea } from '../geometry/footprint';
import { distance, wrapAngle } from '../geometry/planar';
import { factsOf } from '../model/classes';
import type { Box, Track } from '../model/labels';
import { median } from '../statistics';
import { firstAtOrAfter } from '../timeline';
import { boxAt, bridge, endOf, INSTANT, MAX_GAP, startOf, type Ticks } from './boxes';
import { checkMotion } from './direction';
import type { Flag } from './flag';

/** A turn between neighbouring boxes is a jump beyond an angle plus a rate: radians, and radians per second. */
const TURN = { angle: 0.35, rate: 1.5 };
/** Metres by which a box may miss the place that its velocity leads to. */
const JUMP = 1.5;
/** Share of the smaller footprint. */
const OVERLAP = 0.25;
/** Seconds between the times at which overlaps are looked for. */
const OVERLAP_STEP = 0.25;

function sizeFault({ class: name, boxes }: Track): string | undefined {
  const plausible = factsOf(name)?.plausible;
  if (!plausible) return undefined;
  const words = { length: ['Short', 'Long'], width: ['Narrow', 'Wide'], height: ['Low', 'Tall'] };
  for (const size of ['length', 'width', 'height'] as const) {
    const [value, [least, most]] = [median(boxes.map((box) => box[size])), plausible[size]];
    if (value < least || value > most)
      return `${words[size][Number(value > most)]} for a ${name}: ${value.toFixed(1)} m`;
  }
  return undefined;
}

/** A track's own faults: the first of each kind, since mending one often mends the rest. */
export function checkTrack(track: Track, frames: Ticks): Flag[] {
  const flags: Flag[] = [];
  const flag = (kind: Flag['kind'], box: Box, message: string): void => {
    if (!flags.some((other) => other.kind === kind)) flags.push({ kind, message, box, tracks: [track.id] });
  };
  const oddSize = sizeFault(track);
  if (oddSize) flag('size', track.boxes[track.boxes.length >> 1], oddSize);
  for (let i = 1; i < track.boxes.length; i++) {
    const [a, b] = [track.boxes[i - 1], track.boxes[i]];
    const span = b.time - a.time;
    if (span > MAX_GAP && bridge(a, b, frames).length > 0) flag('gap', a, `No box for ${span.toFixed(1)} s`);
    const turn = Math.abs(wrapAngle(b.yaw - a.yaw));
    // A pedestrian can turn on the spot.
    if (track.class !== 'pedestrian' && turn > TURN.angle + TURN.rate * span) {
      flag('heading', b, `Heading jumps by ${Math.round((turn * 180) / Math.PI)}°`);
    }
    const miss = distance(b, { x: a.x + ((a.vx + b.vx) * span) / 2, y: a.y + ((a.vy + b.vy) * span) / 2 });
    if (span <= MAX_GAP && miss > JUMP) flag('jump', b, `Position jumps by ${miss.toFixed(1)} m`);
  }
  return flags.concat(checkMotion(track) ?? []);
}

/** The first time that two tracks' boxes lie on each other. */
export function checkOverlap(a: Track, b: Track): Flag | undefined {
  const last = Math.min(endOf(a), endOf(b)) + INSTANT;
  let i = firstAtOrAfter(a.boxes, startOf(b) - INSTANT);
  for (; i < a.boxes.length && a.boxes[i].time < last; i = firstAtOrAfter(a.boxes, a.boxes[i].time + OVERLAP_STEP)) {
    const [box, other] = [a.boxes[i], boxAt(b, a.boxes[i].time)];
    if (other && overlapArea(box, other) > OVERLAP * Math.min(box.length * box.width, other.length * other.width)) {
      return { kind: 'overlap', message: `Tracks ${a.id} and ${b.id} overlap`, box, tracks: [a.id, b.id] };
    }
  }
  return undefined;
}

/** Single clusters are mostly foliage and edges. A missed object lasts (seconds), and travels (metres). */
const MISSED = { duration: 0.7, travel: 1.5, pause: 0.25, speed: 15, margin: 1 };

/** Clusters of dynamic cells, in order of time, chained into those that behave like one moving object. */
export function movingChains(clusters: Box[]): Box[][] {
  const chains: Box[][] = [];
  let open: Box[][] = [];
  for (const cluster of clusters) {
    open = open.filter((chain) => cluster.time - chain[chain.length - 1].time <= MISSED.pause);
    const continued = open.find((chain) => {
      const last = chain[chain.length - 1];
      const span = cluster.time - last.time;
      return span > INSTANT && distance(last, cluster) < 0.5 + MISSED.speed * span * Math.min(1, last.length / 2);
    });
    if (continued) continued.push(cluster);
    else open.push((chains[chains.length] = [cluster]));
  }
  return chains.filter(isMoving);
}

function isMoving(chain: Box[]): boolean {
  if (chain.length < 2) return false;
  const [first, last] = [chain[0], chain[chain.length - 1]];
  const path = chain.reduce((sum, box, i) => sum + (i > 0 ? distance(chain[i - 1], box) : 0), 0);
  return last.time - first.time >= MISSED.duration && distance(first, last) >= Math.max(MISSED.travel, path / 2);
}

/** A flag if a stretch of the chain that still looks like a moving object is in no track's box. */
export function checkCoverage(chain: Box[], tracks: Track[]): Flag | undefined {
  const near = tracks.filter(
    (track) => startOf(track) <= chain[chain.length - 1].time && endOf(track) >= chain[0].time,
  );
  let [run, longest]: Box[][] = [[], []];
  for (const cluster of chain) {
    const covered = near.some((track) => {
      const box = boxAt(track, cluster.time);
      return box && covers(box, cluster, MISSED.margin);
    });
    if (covered) run = [];
    else if (run.push(cluster) > longest.length) longest = run;
  }
  if (!isMoving(longest)) return undefined;
  const message = `Motion with no track for ${(longest[longest.length - 1].time - longest[0].time).toFixed(1)} s`;
  return { kind: 'uncovered', message, box: longest[longest.length >> 1], tracks: [] };
}

export function groupByTrack(flags: Flag[]): Map<string, Flag[]> {
  const groups = new Map<string, Flag[]>();
  for (const flag of flags) for (const id of flag.tracks) groups.set(id, [...(groups.get(id) ?? []), flag]);
  return groups;
}
