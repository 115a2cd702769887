/* Plain constants, because the WebAssembly sources import this file too. */

/** Metres: a column's side, and the height of each of its levels, one bit to a level. */
export const COLUMN = 0.15;
export const LEVEL = 0.2;

/** A vehicle's body is a closed shell up to this height, in metres; glass lets rays in above it. */
export const SILL = 0.55;
/** Higher returns, in metres, are no vehicle's. */
export const HIGHEST = 4.6;

/** Metres: returns from further away are too blurred to show a shape. */
export const RANGE = 80;
/** Metres around a moving object's box in which returns are left out. */
export const MOVER_MARGIN = 0.5;

/** Places of a column's sums. LEVELS has a bit for each level that was hit. */
export const X = 0;
export const Y = 1;
export const GROUND = 2;
export const LEVELS = 3;
export const TOP = 4;
export const RETURNS = 5;
export const LOW = 6;
export const MOVABLE = 7;
export const FIRST = 8;
export const LAST = 9;
export const SUMS = 10;
