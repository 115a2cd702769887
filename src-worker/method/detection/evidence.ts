/* Plain constants, because the WebAssembly sources import this file too. */

/** What the classified scan grid (Ye et al., section V-A) says of a return's cell. */
export const STATIC = 0;
/** Not static by the map, but returns keep coming from there: a fence, foliage, or something slow or waiting. */
export const DWELLING = 1;
export const UNCLASSIFIED = 2;
/** Dynamic by the estimator, where the map cannot tell. */
export const ESTIMATED = 3;
/** Dynamic by the map: the place was seen empty at another time. */
export const PROVEN = 4;

/** No road user is taller, in metres. */
export const MAX_HEIGHT = 4.5;
/** An unclassified cell is dynamic from this mass, in 255ths, and speed, in metres per second. */
export const DYNAMIC_MASS = 100;
export const DYNAMIC_SPEED = 2;
/** Clusters are numbered in 16 bits. */
export const MAX_CLUSTERS = 0x7fff;

/** The side of the buckets that a frame's foreground is sorted into, in metres. */
export const BUCKET = 1;
