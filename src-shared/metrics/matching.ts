import { covers, iou } from '../geometry/footprint';
import { distance, fromLocal } from '../geometry/planar';
import { headingOf } from '../geometry/pose';
import { entryOf, groupBy } from '../groups';
import type { Box, Footprint, Track } from '../model/labels';
import type { Region } from '../model/recording';
import { bracket, firstAtOrAfter, nearestInTime } from '../timeline';
import { cheapestPairs, type Link } from './pairing';
import { poseNear, regionAt, type AgentPath } from './region';

export const SCOPES = ['moving', 'all'] as const;
export type Scope = (typeof SCOPES)[number];

export const inScope = (track: Track, scope: Scope): boolean => scope === 'all' || track.motion === 'dynamic';

export interface Matching {
  match: 'distance' | 'iou';
  /** The furthest distance between centres, in metres, or the least bird's-eye IoU. */
  gate: number;
}

export const DEFAULT_GATES = { distance: 2, iou: 0.5 } as const;
export const DEFAULT_MATCHING: Matching = { match: 'distance', gate: DEFAULT_GATES.distance };

/** Seconds: the longest gap in a predicted track that is interpolated, and how far off a lone box may be. */
export const MAX_GAP = 0.35;
export const MAX_OFFSET = 0.05;
/** Seconds within which a prediction is stated at a reference time. */
export const SAME_TIME = 0.001;
/** Metres around a box that does not count, within which a prediction is not held against anyone. */
export const EXCUSED_MARGIN = 0.5;

export interface Comparison {
  reference: Track[];
  /** Times at which the reference is labelled and has no box. */
  emptyFrames?: readonly number[];
  predictions: Track[];
  region: Region;
  agents: readonly AgentPath[];
  /** Reference boxes that do not count although they are not ignored, such as those hidden from a judged vehicle. */
  excused?: ReadonlySet<Box>;
}

export interface Sighting {
  track: Track;
  box: Box;
}

export interface Candidate extends Link {
  /** Distance between centres, or 1 − IoU. */
  cost: number;
  /** From 0 to 1: 1 − distance / gate, or IoU. */
  similarity: number;
  withinGate: boolean;
}

/** One reference time, with only what counts. Every metric is computed from these. */
export interface MatchedFrame {
  time: number;
  truth: Sighting[];
  found: Sighting[];
  /** All that are similar at all, or within the gate. */
  candidates: Candidate[];
  /** The true positives. */
  pairs: Candidate[];
  /** Boxes that do not count but were paired all the same. */
  foundUncounted: Box[];
}

/** Whether something that is there at each of these ticks is there at `time` too, by the rules for predictions. */
export function reaches(ticks: readonly { time: number }[], time: number): boolean {
  const [a, b] = bracket(ticks, time);
  return (
    (a !== b && b.time - a.time <= MAX_GAP) || Math.min(Math.abs(a.time - time), Math.abs(b.time - time)) <= MAX_OFFSET
  );
}

/** What stands for a track at a time for which it has no box. */
function standInAt({ boxes }: Track, time: number): Box | undefined {
  const nearest = boxes[nearestInTime(boxes, time)];
  const [a, b, share] = bracket(boxes, time);
  if (a !== b && b.time - a.time <= MAX_GAP)
    return { ...nearest, time, x: a.x + share * (b.x - a.x), y: a.y + share * (b.y - a.y) };
  return Math.abs(nearest.time - time) <= MAX_OFFSET ? nearest : undefined;
}

function candidatesOf(truth: Sighting[], found: Sighting[], { match, gate }: Matching): Candidate[] {
  const candidates: Candidate[] = [];
  for (let j = 0; j < found.length; j++) {
    for (let i = 0; i < truth.length; i++) {
      if (match === 'iou') {
        const similarity = iou(truth[i].box, found[j].box);
        const withinGate = similarity >= gate - 1e-9;
        if (similarity > 0) candidates.push({ truth: i, found: j, cost: 1 - similarity, similarity, withinGate });
      } else {
        const cost = distance(truth[i].box, found[j].box);
        if (cost <= gate) candidates.push({ truth: i, found: j, cost, similarity: 1 - cost / gate, withinGate: true });
      }
    }
  }
  return candidates;
}

/** Each item's index once those not kept are gone, or −1. */
function renumber(kept: boolean[]): number[] {
  let next = 0;
  return kept.map((keep) => (keep ? next++ : -1));
}

/** The bodies of the vehicles that record at this time. */
function bodiesAt(agents: readonly AgentPath[], time: number): Footprint[] {
  return agents.flatMap((agent) => {
    const { body, scans } = agent;
    if (!body || !reaches(scans, time)) return [];
    const pose = poseNear(agent, time);
    const yaw = headingOf(pose);
    return [{ ...body, ...fromLocal({ ...pose, yaw }, body), yaw: yaw + body.yaw }];
  });
}

/** All that both sides have at one reference time, in any scope. */
interface Frame {
  time: number;
  labelled: Sighting[];
  predicted: Sighting[];
}

function matchFrame(
  { time, labelled, predicted }: Frame,
  { region, agents, excused }: Comparison,
  scope: Scope,
  matching: Matching,
): MatchedFrame {
  const truth = labelled.filter(({ track, box }) => box.ignore || inScope(track, scope));
  const found = predicted.filter(({ track }) => inScope(track, scope));
  const bodies = bodiesAt(agents, time);
  // A file does not say which track is a recording vehicle's own, but its place does.
  const isUnlabelledOwn = ({ track, box }: Sighting): boolean =>
    (track.agent !== undefined || bodies.some((body) => covers(body, box))) &&
    !labelled.some((other) => covers(box, other.box));
  const inRegion = regionAt(region, agents, time);
  const counts = truth.map(({ box }) => !box.ignore && !excused?.has(box) && inRegion(box));
  const uncounted = truth.filter((_, i) => !counts[i]);
  const candidates = candidatesOf(truth, found, matching);
  const pairs = cheapestPairs(
    candidates.filter((candidate) => candidate.withinGate),
    (candidate) => candidate.cost,
  );
  const partners = new Map(pairs.map((pair) => [pair.found, pair.truth]));
  const kept = found.map(({ box }, j) => {
    const partner = partners.get(j);
    if (partner !== undefined) return counts[partner];
    return (
      inRegion(box) && !isUnlabelledOwn(found[j]) && !uncounted.some((other) => covers(other.box, box, EXCUSED_MARGIN))
    );
  });
  const [truthIndex, foundIndex] = [renumber(counts), renumber(kept)];
  const remains = (link: Link): boolean => counts[link.truth] && kept[link.found];
  const frame = {
    time,
    truth: truth.filter((_, i) => counts[i]),
    found: found.filter((_, j) => kept[j]),
    candidates: candidates.filter(remains),
    pairs: pairs.filter(remains),
    foundUncounted: pairs.filter((pair) => !counts[pair.truth]).map((pair) => truth[pair.truth].box),
  };
  // The pairs are among the candidates, and so are renumbered with them.
  for (const candidate of frame.candidates) {
    candidate.truth = truthIndex[candidate.truth];
    candidate.found = foundIndex[candidate.found];
  }
  return frame;
}

function framesOf({ reference, emptyFrames = [], predictions }: Comparison): Frame[] {
  const sightings = reference.flatMap((track) => track.boxes.map((box) => ({ track, box })));
  const byTime = groupBy(sightings, ({ box }) => box.time);
  const frames = [...byTime].map(([time, labelled]): Frame => ({ time, labelled, predicted: [] }));
  const filled = frames.sort((a, b) => a.time - b.time).slice();
  // Boxes may have been drawn in a frame since it was read as empty.
  for (const time of emptyFrames)
    if (filled.length === 0 || Math.abs(filled[nearestInTime(filled, time)].time - time) > SAME_TIME)
      frames.push({ time, labelled: [], predicted: [] });
  frames.sort((a, b) => a.time - b.time);

  const stated = new Map<Frame, Sighting[]>();
  for (const track of predictions) {
    const { boxes } = track;
    const [start, end] = [boxes[0].time - MAX_GAP, boxes[boxes.length - 1].time + MAX_GAP];
    for (let i = firstAtOrAfter(frames, start); i < frames.length && frames[i].time <= end; i++) {
      const { time, predicted } = frames[i];
      const nearest = boxes[nearestInTime(boxes, time)];
      if (Math.abs(nearest.time - time) <= SAME_TIME)
        entryOf(stated, frames[i], () => []).push({ track, box: nearest });
      else {
        const box = standInAt(track, time);
        if (box) predicted.push({ track, box });
      }
    }
  }
  // Where a tracker speaks for an instant, a track that it leaves out there is one that it does not claim.
  return frames.map((frame) => ({ ...frame, predicted: stated.get(frame) ?? frame.predicted }));
}

/** Pairs predictions with reference boxes at each reference time, by the rules in docs/evaluation.md. */
export function matchFrames(comparison: Comparison, scope: Scope, matching = DEFAULT_MATCHING): MatchedFrame[] {
  return framesOf(comparison).map((frame) => matchFrame(frame, comparison, scope, matching));
}

/** The true positives, as reference and prediction. */
export function pairsOf(frame: MatchedFrame): [truth: Sighting, found: Sighting][] {
  return frame.pairs.map((pair) => [frame.truth[pair.truth], frame.found[pair.found]]);
}

/** The false negatives (`truth`) or the false positives (`found`). */
export function unpaired(frame: MatchedFrame, side: keyof Link): Sighting[] {
  if (frame.pairs.length === frame[side].length) return [];
  const paired = new Set(frame.pairs.map((pair) => pair[side]));
  return frame[side].filter((_, i) => !paired.has(i));
}
