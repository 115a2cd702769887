/* Plain constants, because the WebAssembly sources import this file too. */

/** The map is made and stored in square blocks of 2^BLOCK_BITS cells a side, and only where a sensor came near. */
export const BLOCK_BITS = 9;
export const BLOCK = 1 << BLOCK_BITS;

/** An occupied run ends when its cell goes unseen for this long, in seconds; else passing traffic would add up. */
export const RUN_MEMORY = 0.5;
export const MAX_RUN = 0xffff;

/** Seconds: a dwell ends when its square goes this long without a return, and counts if it lasted MIN_DWELL. */
export const MAX_PAUSE = 0.85;
export const MIN_DWELL = 2.2;
/** Seconds at each end of a dwell in which its returns may be the edge of something that arrives or leaves. */
export const DWELL_EDGE = 0.3;
