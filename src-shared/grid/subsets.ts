/* Nothing but constants, since the WebAssembly kernels import this file too. */

/** Subsets of the frame of discernment {F, I, S, D} as bit masks, so that intersection is `&`. */
export const F = 1;
export const I = 2;
export const S = 4;
export const D = 8;
/** Occupied, by whatever. */
export const O = I | S | D;
export const THETA = F | O;
