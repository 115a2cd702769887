import { quantile } from '../../../src-shared/statistics';
import { ramp, type Features } from '../scoring/features';
import type { StandingDetection } from '../standing/detection';
import type { Place } from './places';
import { EMPTY, HIDDEN } from './visibility';

/** A frame in which a place was not hidden. */
export interface Look {
  frame: number;
  time: number;
  visibility: number;
}

/** An object's time in one place. */
export interface Stay {
  detection: StandingDetection;
  features: Features;
  /** The frames in which it was seen there, in order. */
  seen: number[];
  /** The nearest frames in which the place is known to be without it. */
  emptyBefore?: number;
  emptyAfter?: number;
}

/** Looks in a row that must find a place empty. One or two may be errors of the pose. */
export const CONFIRMING = 3;
/** Seconds by which a detection's own time may miss the looks. */
const SLACK = 1;

/** The place's looks, cut wherever it was seen empty. Each stretch that holds a detection is a stay. */
export function staysOf(place: Place, looks: Look[]): Stay[] {
  const stays: Stay[] = [];
  let during: Look[] = [];
  let empties: Look[] = [];
  let emptyBefore: number | undefined;
  const close = (): void => {
    const isDuring = ({ time }: StandingDetection): boolean =>
      time >= during[0].time - SLACK && time <= during[during.length - 1].time + SLACK;
    const detection = during.length > 0 ? place.find(isDuring) : undefined;
    const emptyAfter = empties.length >= CONFIRMING ? empties[0].frame : undefined;
    if (detection) stays.push({ detection, ...evidenceOf(detection, during), emptyBefore, emptyAfter });
  };
  for (const look of looks) {
    if (look.visibility === EMPTY) {
      empties.push(look);
      continue;
    }
    if (empties.length >= CONFIRMING) {
      close();
      [during, emptyBefore] = [[], empties[empties.length - 1].frame];
    } else if (during.length > 0) during.push(...empties);
    during.push(look);
    empties = [];
  }
  close();
  return stays;
}

function evidenceOf({ features }: StandingDetection, looks: Look[]): Pick<Stay, 'features' | 'seen'> {
  const occupied = looks.filter(({ visibility }) => visibility > HIDDEN);
  const seen = occupied.map(({ frame }) => frame);
  if (features.kind === 'moving') return { features, seen };
  const fills = occupied.map(({ visibility }) => visibility);
  const values = {
    ...features.values,
    fleeting: ramp(Math.log2(occupied.length), 4, 1.5),
    flickering: ramp(1 - occupied.length / looks.length, 0, 0.2),
    // A vehicle is often mostly hidden by the next, so only a person is held to the expected points.
    ...(features.kind === 'person' && { thin: ramp(quantile(fills, 0.7), 0.6, 0.1) }),
  };
  return { features: { ...features, values }, seen };
}
