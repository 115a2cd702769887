import { entryOf } from '../groups';
import type { Track } from '../model/labels';
import type { Candidate, MatchedFrame, Sighting } from './matching';
import { cheapestPairs } from './pairing';
import { countsOf, ratio, type Figure } from './score';

export interface ClearMot {
  mota: Figure;
  /** Mean distance between centres in metres, or mean 1 − IoU. */
  motp: Figure;
  idSwitches: number;
  fragmentations: number;
  mostlyTracked: number;
  partlyTracked: number;
  mostlyLost: number;
}

/** A reference object that `found` has taken over from the predicted track `before`. */
export interface Switch {
  truth: Sighting;
  found: Sighting;
  before: Track;
}

/** Tracking figures are compared with published ones, which have more places than the headline's three. */
export const TRACKING_DIGITS = 6;
/** Shares of its boxes found. */
const [MOSTLY_TRACKED, MOSTLY_LOST] = [0.8, 0.2];

interface History {
  partner?: Track;
  boxes: number;
  tracked: number;
  /** Missed since it was last found. */
  interrupted: boolean;
}

/** Unlike a frame's own pairs, these keep an object's earlier partner for as long as it is within the gate. */
function continuedPairs(frame: MatchedFrame, histories: History[]): Candidate[] {
  const allowed = frame.candidates.filter(({ withinGate }) => withinGate);
  const [truths, founds] = [new Set<number>(), new Set<number>()];
  const kept = allowed.filter(({ truth, found }) => {
    if (histories[truth].partner !== frame.found[found].track || founds.has(found)) return false;
    truths.add(truth);
    founds.add(found);
    return true;
  });
  const open = allowed.filter(({ truth, found }) => !truths.has(truth) && !founds.has(found));
  return kept.concat(cheapestPairs(open, ({ cost }) => cost));
}

/** The CLEAR MOT metrics (Bernardin and Stiefelhagen, 2008). */
export function clearMot(frames: MatchedFrame[]): { figures: ClearMot; switches: Switch[] } {
  const objects = new Map<Track, History>();
  const switches: Switch[] = [];
  let [matches, costs, fragmentations] = [0, 0, 0];
  for (const frame of frames) {
    const histories = frame.truth.map(({ track }) =>
      entryOf(objects, track, () => ({ boxes: 0, tracked: 0, interrupted: false })),
    );
    const pairs = new Map(continuedPairs(frame, histories).map((pair) => [pair.truth, pair]));
    histories.forEach((history, i) => {
      const pair = pairs.get(i);
      history.boxes++;
      if (pair) {
        const [found, before] = [frame.found[pair.found], history.partner];
        if (before && before !== found.track) switches.push({ truth: frame.truth[i], found, before });
        if (history.interrupted) fragmentations++;
        history.partner = found.track;
        history.tracked++;
        matches++;
        costs += pair.cost;
      }
      history.interrupted = !pair && history.tracked > 0;
    });
  }
  const { tp, fp, fn } = countsOf(frames);
  const errors = tp + fn - matches + (tp + fp - matches) + switches.length;
  const shares = [...objects.values()].map(({ tracked, boxes }) => tracked / boxes);
  const mostlyTracked = shares.filter((share) => share >= MOSTLY_TRACKED).length;
  const mostlyLost = shares.filter((share) => share < MOSTLY_LOST).length;
  const figures = {
    mota: ratio(tp + fn - errors, tp + fn, TRACKING_DIGITS),
    motp: ratio(costs, matches, TRACKING_DIGITS),
    idSwitches: switches.length,
    fragmentations,
    mostlyTracked,
    partlyTracked: shares.length - mostlyTracked - mostlyLost,
    mostlyLost,
  };
  return { figures, switches };
}
