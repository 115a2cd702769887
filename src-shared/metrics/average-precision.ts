import { distance } from '../geometry/planar';
import { entryOf, groupBy } from '../groups';
import { mean } from '../statistics';
import type { MatchedFrame, Sighting } from './matching';

/** Metres between centres. AP is the mean over all four (Wirges, appendix A.10.1, after nuScenes). */
const AP_GATES = [0.5, 1, 2, 4];
/** Neither recall nor precision below this earns anything. */
const FLOOR = 0.1;
const STEPS = 100;

export interface Curve {
  gate: number;
  ap: number;
  /** Recall and precision as the least accepted score falls, thinned for drawing. */
  points: [recall: number, precision: number][];
}

/** A prediction, with a bit for each of AP_GATES at which it is a true positive. */
interface Detection {
  score: number;
  hits: number;
}

const scoreOf = ({ box, track }: Sighting): number => box.score ?? track.confidence ?? 1;

/** The surest prediction goes first, and takes the nearest reference box that is left. */
function greedyDetections(truth: Sighting[], found: Sighting[]): Detection[] {
  const detections = found.map((sighting) => ({ score: scoreOf(sighting), hits: 0 }));
  const links: { truth: number; found: number; gap: number }[] = [];
  for (let j = 0; j < found.length; j++) {
    for (let i = 0; i < truth.length; i++) {
      const gap = distance(truth[i].box, found[j].box);
      if (gap < AP_GATES[AP_GATES.length - 1]) links.push({ truth: i, found: j, gap });
    }
  }
  links.sort((a, b) => detections[b.found].score - detections[a.found].score || a.gap - b.gap);
  const taken = truth.map(() => 0);
  for (const link of links) {
    const within = AP_GATES.reduce((bits, gate, i) => (link.gap < gate ? bits | (1 << i) : bits), 0);
    const won = within & ~taken[link.truth] & ~detections[link.found].hits;
    taken[link.truth] |= won;
    detections[link.found].hits |= won;
  }
  return detections;
}

/** `detections` are in order of falling score. Those of equal score enter together, so their order cannot matter. */
function curveOf(detections: Detection[], positives: number, gateIndex: number): Curve {
  const [recalls, precisions]: number[][] = [[], []];
  let tp = 0;
  detections.forEach(({ score, hits }, i) => {
    tp += (hits >> gateIndex) & 1;
    if (detections[i + 1]?.score === score) return;
    recalls.push(tp / positives);
    precisions.push(tp / (i + 1));
  });
  const points: Curve['points'] = [];
  for (let step = 0, next = 0; step <= STEPS && step / STEPS <= recalls[recalls.length - 1]; step++) {
    const recall = step / STEPS;
    while (next < recalls.length && recalls[next] <= recall) next++;
    const [a, b] = [Math.max(0, next - 1), Math.min(recalls.length - 1, next)];
    const share = a === b ? 0 : (recall - recalls[a]) / (recalls[b] - recalls[a]);
    points.push([recall, precisions[a] + share * (precisions[b] - precisions[a])]);
  }
  const earned = Array.from({ length: STEPS + 1 }, (_, step) => Math.max(0, (points[step]?.[1] ?? 0) - FLOOR));
  if (recalls.length > 0) points.push([recalls[recalls.length - 1], precisions[precisions.length - 1]]);
  return { gate: AP_GATES[gateIndex], ap: mean(earned.slice(FLOOR * STEPS + 1)) / (1 - FLOOR), points };
}

/**
 * A curve for each of AP_GATES, for each group that the reference has boxes of.
 * A prediction can only find a reference box of its own group.
 */
export function precisionRecall(frames: MatchedFrame[], groupOf: (sighting: Sighting) => string): Map<string, Curve[]> {
  const groups = new Map<string, { positives: number; detections: Detection[] }>();
  for (const frame of frames) {
    const [truths, founds] = [groupBy(frame.truth, groupOf), groupBy(frame.found, groupOf)];
    for (const name of new Set([...truths.keys(), ...founds.keys()])) {
      const [truth, found] = [truths.get(name) ?? [], founds.get(name) ?? []];
      const group = entryOf(groups, name, () => ({ positives: 0, detections: [] }));
      group.positives += truth.length;
      group.detections.push(...greedyDetections(truth, found));
    }
  }
  const curves = new Map<string, Curve[]>();
  for (const [name, { positives, detections }] of groups) {
    detections.sort((a, b) => b.score - a.score);
    if (positives > 0)
      curves.set(
        name,
        AP_GATES.map((_, i) => curveOf(detections, positives, i)),
      );
  }
  return curves;
}
