import type { Opinion } from '../../../src-shared/model/training';
import { clamp } from '../../../src-shared/statistics';

const UNCLASSED = "the recording's own classes call its points something else";
const FLEETING = 'seen standing only briefly';
const FLICKERING = 'its place looks empty now and then';

/**
 * The scorer's features, each with the reason that a reviewer reads when it weighs much. A feature runs from 0, where
 * it gives no cause for doubt, to 1. A track is judged by how it moves, or by its shape as a vehicle or a person that
 * stands.
 */
export const FEATURES = {
  moving: {
    brief: 'seen only briefly',
    unproven: 'its way was never seen empty',
    few: 'very few points',
    thin: 'fewer points than a solid thing gives at that range',
    hidden: 'hidden for much of its way',
    paced: 'moves along with the sensor',
    jerky: 'moves in jerks',
    still: 'hardly moves',
    sideways: 'slides sideways or back and forth',
    slice: 'only one line of points, as a beam draws on a slope',
    low: 'too low for its class',
    oversize: 'too large for its class',
    flicker: 'its height keeps changing',
    residue: 'its place stays occupied after it has left',
    shared: 'overlaps another track',
  },
  vehicle: {
    large: 'could be a container or a hut',
    short: 'little of its length was seen',
    narrow: 'little of its width was seen',
    low: 'too low for a vehicle',
    tall: 'too tall for its size',
    wide: 'too wide for a vehicle',
    cut: 'goes on beyond its box',
    spill: 'merges with what stands beside it',
    towering: 'something grows out of its top',
    open: 'rays pass through it',
    filled: 'has points inside, where a vehicle is hollow',
    fuzzy: 'its side is fuzzy, like foliage',
    crooked: 'its side is not straight',
    rough: 'its top is ragged',
    upright: 'as high at its side as in the middle, like a wall',
    blunt: 'has no bonnet or cab',
    sunken: 'much of it is lower than a vehicle',
    sparse: 'very few points',
    enclosed: 'no open ground was seen beside it',
    outOfLine: 'in no lane or row of vehicles',
    remote: 'far from all traffic',
    fleeting: FLEETING,
    flickering: FLICKERING,
    unclassed: UNCLASSED,
  },
  person: {
    short: 'shorter than most people',
    tall: 'taller than most people',
    between: 'could be part of a wall or a hedge',
    attached: 'could be the end of a fence or a wall',
    crowded: 'hemmed in by other things',
    skirted: 'rises out of something low',
    topped: 'goes on above head height, like a pole',
    slim: 'as slim as a post',
    bulky: 'broader than a person',
    flat: 'as flat as a sign',
    headless: 'has no head',
    legless: 'has no legs',
    squat: 'broadest near the ground',
    sparse: 'very few points',
    distant: 'never near enough to tell from a post',
    thin: 'fewer points than a person gives at that range',
    lonely: 'nobody walks nearby',
    fleeting: FLEETING,
    flickering: FLICKERING,
    unclassed: UNCLASSED,
  },
};

export type Kind = keyof typeof FEATURES;

/** Some of a kind's features. Those that are left out count as 0. */
export type Values<K extends Kind> = Partial<Record<keyof (typeof FEATURES)[K], number>>;

export interface Features {
  kind: Kind;
  values: Partial<Record<string, number>>;
  opinion?: Opinion;
}

/** 0 at `from`, 1 at `to`, and linear between. */
export function ramp(value: number, from: number, to: number): number {
  return clamp((value - from) / (to - from), 0, 1);
}
