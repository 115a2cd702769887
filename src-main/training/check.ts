/* Whether a model helps on the labels that it has not seen, and how far a run may therefore believe it. */
import { errorsOf } from '../../src-shared/api/training';
import type { Counts } from '../../src-shared/metrics/score';
import { NO_TRUST, type Check, type DetectorCard, type Trust } from '../../src-shared/model/detector';
import type { Opinion } from '../../src-shared/model/training';
import { clamp, sum } from '../../src-shared/statistics';
import { calibrationOf } from './calibration';
import type { Exam } from './exam';
import { fitLogistic, type Observation } from './regression';

/** Boxes from which a track counts in full in a fit. */
const WHOLE_TRACK = 10;
/** The share of the errors that a further trust must remove, lest luck on a few objects earn it. */
const GAIN = 0.05;

interface Trial {
  trust: Trust;
  counts: Counts;
  /** Every held-out track that the net had an opinion on, whether a label or not. */
  tracks: (Omit<Observation, 'values'> & { opinion: Opinion })[];
}

async function trialOf(exams: Exam[], card: DetectorCard, trust: Trust): Promise<Trial> {
  const trial: Trial = { trust, counts: { tp: 0, fp: 0, fn: 0 }, tracks: [] };
  for (const exam of exams) {
    const scored = await exam.lesson.scene.ask('trial', { card: { ...card, trust }, watched: exam.watched });
    const { counts } = exam.mark(scored.filter(({ isLabel }) => isLabel).map(({ track }) => track));
    for (const key of ['tp', 'fp', 'fn'] as const) trial.counts[key] += counts[key];
    const { byTrack } = exam.mark(scored.map(({ track }) => track));
    for (const { track, opinion } of scored) {
      const { tp = 0, fp = 0 } = byTrack.get(track) ?? {};
      if (!opinion || tp + fp === 0) continue;
      const score = clamp(track.confidence ?? 1, 1e-6, 1 - 1e-6);
      const given = Math.log(score / (1 - score)) - opinion.odds;
      trial.tracks.push({ opinion, given, truth: tp / (tp + fp), weight: Math.min(1, (tp + fp) / WHOLE_TRACK) });
    }
  }
  return trial;
}

function judgingFrom({ tracks }: Trial): Trust['judging'] {
  const [offset, strength, askew] = fitLogistic(
    tracks
      .filter(({ opinion }) => !opinion.proposed)
      .map((one) => ({ ...one, values: [1, one.opinion.strength, one.opinion.askew] })),
    [
      { mean: 0, deviation: 1 },
      { mean: 1, deviation: 1, least: 0 },
      { mean: 0, deviation: 1, most: 0 },
    ],
  );
  return { offset, strength, askew };
}

function proposingFrom({ tracks }: Trial): Trust['proposing'] {
  const [offset, strength] = fitLogistic(
    tracks.filter(({ opinion }) => opinion.proposed).map((one) => ({ ...one, values: [1, one.opinion.strength] })),
    [
      { mean: NO_TRUST.proposing.offset, deviation: 1.5 },
      { mean: NO_TRUST.proposing.strength, deviation: 1, least: 0.5 },
    ],
  );
  return { offset, strength };
}

/** Trust is given in two steps: to judge the method's tracklets, and to add labels. Each is kept only if it helps. */
export async function check(
  exams: Exam[],
  card: DetectorCard,
  by: Check['by'],
): Promise<Pick<DetectorCard, 'check' | 'trust'>> {
  const calibration = calibrationOf(exams.flatMap((exam) => exam.hits()));
  const tried = async (best: Trial, more: Partial<Trust>): Promise<Trial> => {
    const trial = await trialOf(exams, card, { ...best.trust, ...more });
    return errorsOf(trial.counts) < (1 - GAIN) * errorsOf(best.counts) ? trial : best;
  };
  const alone = await trialOf(exams, card, { ...NO_TRUST, spread: calibration.spread });
  const judged = await tried(alone, { ...calibration, judging: judgingFrom(alone) });
  // Proposals show what they are worth only once they may take the place of the method's doubtful tracklets.
  const admitted = await trialOf(exams, card, { ...judged.trust, labels: true });
  const best = await tried(judged, { labels: true, proposing: proposingFrom(admitted) });
  const objects = sum(exams.map((exam) => exam.objects));
  return { trust: best.trust, check: { by, objects, without: alone.counts, with: best.counts } };
}
