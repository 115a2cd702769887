/* Whether a model helps on the labels that it has not seen, and how far a run may therefore believe it. */
import { errorsOf } from '../../src-shared/api/training';
import type { Counts } from '../../src-shared/metrics/score';
import {
  NO_TRUST,
  type Check,
  type DetectorCard,
  type OpinionWeights,
  type Trust,
} from '../../src-shared/model/detector';
import type { Opinion } from '../../src-shared/model/training';
import { logOdds, sum } from '../../src-shared/statistics';
import { LABEL } from '../../src-worker/method/scoring/selection';
import { calibrationOf } from './calibration';
import type { Exam } from './exam';
import { fitLogistic, type Observation } from './regression';

/** Boxes from which a track counts in full in a fit. */
const WHOLE_TRACK = 10;
/** Metres within which two trials' tracks are taken for the same. */
const SPOT = 2;
/** Deviations by which a gain must exceed luck. It takes three objects to get there, and more if others lose. */
const SIGNIFICANT = 1.5;

type Part = 'judging' | 'proposing';

/**
 * The weights that suit a sound net; those for judging were fitted on many simulated towns at once. A few held-out
 * recordings only adjust them: fitted on those alone, they mostly learn how much clutter those streets happened to have.
 */
const USUAL: Record<Part, OpinionWeights> = {
  judging: { offset: -1, strength: 2, askew: 0, scorer: 0.5 },
  proposing: NO_TRUST.proposing.large,
};

/** Log odds. A label needs more than even odds, but the net may take one away only if it is more likely false. */
const BENEFIT_OF_DOUBT: Record<Part, number> = { judging: logOdds(LABEL), proposing: 0 };

interface Trial {
  trust: Trust;
  counts: Counts;
  /** The false and missed boxes of each object, by its place. */
  errors: Map<string, number>;
  /** Every held-out track that the net had an opinion on, whether a label or not. */
  tracks: (Pick<Observation, 'truth' | 'weight'> & { odds: number; opinion: Opinion })[];
}

async function trialOf(exams: Exam[], card: DetectorCard, trust: Trust, signal?: AbortSignal): Promise<Trial> {
  const trial: Trial = { trust, counts: { tp: 0, fp: 0, fn: 0 }, errors: new Map(), tracks: [] };
  for (const [k, exam] of exams.entries()) {
    signal?.throwIfAborted();
    const scored = await exam.lesson.scene.ask('trial', { card: { ...card, trust }, watched: exam.watched });
    const labels = scored.filter(({ isLabel }) => isLabel).map(({ track }) => track);
    const ofLabels = exam.mark(labels);
    for (const [{ boxes }, counts] of ofLabels) {
      for (const key of ['tp', 'fp', 'fn'] as const) trial.counts[key] += counts[key];
      const { x, y } = boxes[boxes.length >> 1];
      const spot = [k, Math.round(x / SPOT), Math.round(y / SPOT)].join();
      trial.errors.set(spot, (trial.errors.get(spot) ?? 0) + errorsOf(counts));
    }
    // A label is not false because some doubtful neighbour lies nearer to its object.
    const marks = new Map([...exam.mark(scored.map(({ track }) => track)), ...ofLabels]);
    for (const { track, odds, opinion } of scored) {
      const { tp = 0, fp = 0 } = marks.get(track) ?? {};
      if (opinion && tp + fp > 0)
        trial.tracks.push({ odds, opinion, truth: tp / (tp + fp), weight: Math.min(1, (tp + fp) / WHOLE_TRACK) });
    }
  }
  return trial;
}

/** The weights that best tell the trial's real tracks from its false ones, among the proposed or among the others. */
function weightsFrom({ tracks }: Trial, part: Part): Trust['judging'] {
  const ofSize = (size: Opinion['size']): OpinionWeights => {
    const prior = USUAL[part];
    const observations = tracks
      .filter(({ opinion }) => opinion.size === size && (opinion.proposed ? 'proposing' : 'judging') === part)
      .map(({ odds, opinion, ...rest }) => ({ ...rest, values: [1, opinion.strength, opinion.askew, odds] }));
    const [offset, strength, askew, scorer] = fitLogistic(observations, [
      { mean: prior.offset, deviation: 0.7 },
      { mean: prior.strength, deviation: 0.5, least: 0 },
      { mean: prior.askew, deviation: 1.5, most: 0 },
      { mean: prior.scorer, deviation: 0.15, least: 0.2, most: 1 },
    ]);
    return { offset: offset + BENEFIT_OF_DOUBT[part], strength, askew, scorer };
  };
  return { large: ofSize('large'), small: ofSize('small') };
}

/** A paired test over objects, since an object's boxes are right or wrong together. */
export function isGain(before: Trial['errors'], after: Trial['errors']): boolean {
  const spots = [...new Set([...before.keys(), ...after.keys()])];
  const gains = spots.map((spot) => (before.get(spot) ?? 0) - (after.get(spot) ?? 0));
  return sum(gains) > SIGNIFICANT * Math.sqrt(sum(gains.map((gain) => gain ** 2)));
}

/** Trust is given in two steps: to judge the method's tracklets, and to add labels. Each must help. */
export async function check(
  exams: Exam[],
  card: DetectorCard,
  by: Check['by'],
  signal?: AbortSignal,
): Promise<Pick<DetectorCard, 'check' | 'trust'>> {
  const tried = (trust: Trust): Promise<Trial> => trialOf(exams, card, trust, signal);
  const calibration = calibrationOf(exams.flatMap((exam) => exam.hits()));
  const alone = await tried({ ...NO_TRUST, spread: calibration.spread });
  let best = alone;
  const attempt = async (more: Partial<Trust>): Promise<void> => {
    const trial = await tried({ ...best.trust, ...more });
    if (isGain(best.errors, trial.errors)) best = trial;
  };
  await attempt({ ...calibration, judging: weightsFrom(alone, 'judging') });
  // Proposals show what they are worth only once they may take the place of the method's doubtful tracklets.
  const admitted = await tried({ ...best.trust, labels: true });
  const proposing = weightsFrom(admitted, 'proposing');
  await attempt({ labels: true, proposing });
  const objects = sum(exams.map((exam) => exam.objects));
  // Even where they stay candidates, proposals should be ranked as they deserve.
  return { trust: { ...best.trust, proposing }, check: { by, objects, without: alone.counts, with: best.counts } };
}
