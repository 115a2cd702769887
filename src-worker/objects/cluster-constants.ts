/* Nothing but constants, since the WebAssembly kernels import this file too. */

/** Cells are neighbours within this many metres, and more with distance, as a sensor's returns spread. */
export const RADIUS = 0.55;
export const RADIUS_PER_METRE = 0.012;
export const MAX_RADIUS = 1.8;
/** Cells nearer than this, in metres, are one object whatever else is known. */
export const TOUCHING = 0.45;
/** Metres per second by which the velocities of one object's cells may differ. */
export const VELOCITY_SPREAD = 6;
export const FREE_BETWEEN = 0.5;

/** A core cell has this many neighbours, itself included. */
export const MIN_CELLS = 2;

/** Points nearer to a box's edge than this, in metres, all count as on it. */
export const ON_EDGE = 0.08;
/** A heading is judged by at most this many points. */
export const HEADING_SAMPLES = 120;

/** The side of the buckets that a frame's foreground is sorted into, in metres. */
export const BUCKET = 1;
