/* The net on its own, frame by frame, by the measures of Wirges' tables 7.2 and 7.3. */
import { toLocal, wrapAngle } from '../../src-shared/geometry/planar';
import { precisionRecall } from '../../src-shared/metrics/average-precision';
import { boxErrors } from '../../src-shared/metrics/breakdown';
import { matchFrames, pairsOf, type MatchedFrame } from '../../src-shared/metrics/matching';
import type { DetectorCard } from '../../src-shared/model/detector';
import type { Track } from '../../src-shared/model/labels';
import type { RunIndex } from '../../src-shared/model/run';
import type { NetDetection, WatchedFrame } from '../../src-shared/model/training';
import { mean } from '../../src-shared/statistics';
import { unlikeness } from '../../src-worker/method/learned/detections';
import { boxToWorld } from '../../src-worker/method/world';
import { cheapest } from '../../src-worker/numeric/sampling';
import type { Case } from '../labelling';

type Detected = Track & { detection: NetDetection };

/** The score from which a detection counts in the error terms and in association. */
const DISTINCT = 0.3;

/** The frames that the net looked at, matched with the reference: with all detections, and with the distinct ones. */
export function matched(given: Case, { frames }: RunIndex, card: DetectorCard, watched: WatchedFrame[]) {
  const predictions = watched.flatMap(({ frame, time, detections }) =>
    detections.map((detection): Detected => {
      const { box, vx, vy, groundZ, score } = detection;
      const boxes = [boxToWorld(frames[frame].gridPose, { ...box, time, vx, vy, z: groundZ + box.height / 2, score })];
      return { id: '', class: card.classes[detection.class].name, motion: 'static', boxes, detection };
    }),
  );
  const match = (least: number) =>
    matchFrames(
      {
        ...given,
        reference: given.tracks,
        predictions: predictions.filter(({ detection }) => detection.score >= least),
      },
      'all',
    ).filter((frame) => watched.some(({ time }) => Math.abs(time - frame.time) < 1e-3));
  return { all: match(0), distinct: match(DISTINCT) };
}

/** mAP is over the classes that both the model and the reference have. */
export function detectionFigures(all: MatchedFrame[], distinct: MatchedFrame[], { classes }: DetectorCard) {
  const apOf = (groupOf: Parameters<typeof precisionRecall>[1], names: string[]): number => {
    const curves = precisionRecall(all, groupOf);
    return mean(names.flatMap((name) => curves.get(name) ?? []).map(({ ap }) => ap));
  };
  const map = apOf(
    ({ track }) => track.class,
    classes.map(({ name }) => name),
  );
  return { ap: apOf(() => '', ['']), map, ...boxErrors(distinct) };
}

const hitsOf = (frame: MatchedFrame) =>
  pairsOf(frame).map(([truth, found]) => ({ truth, box: found.box, detection: (found.track as Detected).detection }));

/** Seconds between the two frames, and the distance of embeddings within which two detections are joined. */
const [LAPSE, ALIKE] = [0.4, 0.5];

/** By embeddings alone, wherever the objects are (after algorithm 7.1): mutually nearest ones are joined. */
export function associations(frames: MatchedFrame[]): { right: number; made: number; possible: number } {
  const tally = { right: 0, made: 0, possible: 0 };
  for (const frame of frames) {
    const next = frames.find(({ time }) => time >= frame.time + LAPSE - 0.01);
    const [before, after] = [hitsOf(frame), next ? hitsOf(next) : []];
    type Hit = (typeof before)[number];
    const apart = (a: Hit, b: Hit): number => unlikeness(a.detection.embedding, b.detection.embedding);
    for (const hit of after.length > 0 ? before : []) {
      if (after.some(({ truth }) => truth.track === hit.truth.track)) tally.possible++;
      const twin = cheapest(after, (other) => apart(hit, other));
      if (apart(hit, twin) > ALIKE || cheapest(before, (other) => apart(twin, other)) !== hit) continue;
      tally.made++;
      if (twin.truth.track === hit.truth.track) tally.right++;
    }
  }
  return tally;
}

/** Per parameter: the share of errors within 1.645 deviations, which is 0.9 if the deviations are right. */
export function coverage(frames: MatchedFrame[], spread: number): Record<string, number> {
  const errors = frames.flatMap(hitsOf).map(({ truth, box, detection: { deviations } }) => {
    const { x, y } = toLocal(truth.box, box);
    const sizes = (['length', 'width', 'height'] as const).map((key) => [key, Math.log(box[key] / truth.box[key])]);
    const each = {
      along: x,
      across: y,
      ...Object.fromEntries(sizes),
      yaw: wrapAngle(2 * (box.yaw - truth.box.yaw)) / 2,
    };
    return (key: keyof typeof deviations): number => Number(Math.abs(each[key]) <= 1.645 * spread * deviations[key]);
  });
  const keys = ['along', 'across', 'length', 'width', 'height', 'yaw'] as const;
  return Object.fromEntries(keys.map((key) => [key, mean(errors.map((covers) => covers(key)))]));
}
