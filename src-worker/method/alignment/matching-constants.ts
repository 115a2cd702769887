/* Plain constants, because the WebAssembly sources import this file too. */

/** Metres: the side of a structure cell, how far from the sensor they are kept, and the least height that one spans. */
export const STRUCTURE_CELL = 0.25;
export const STRUCTURE_RANGE = 100;
export const UPRIGHT = 0.4;

/** Neighbours within this many cells give a point its local shape. */
export const NEIGHBOURHOOD = 3;

/** Points are paired up to this many cells apart. */
export const GATE = 3;

/** A pair's error in metres. Neighbouring pairs err alike, so it is set well above the range noise. */
export const PAIR_ERROR = 0.35;

/** Weight of a pair that was seen from opposite sides. */
export const OPPOSED = 0.1;

/** A shift is judged by at most this many points. */
export const SHIFT_SAMPLES = 500;
