/* Plain constants, because the WebAssembly sources import this file too. */

/** Errors above the surface count this many times over, since all that is not ground lies there (Wirges, 3.20). */
export const ASYMMETRY = 2;
/** Each round starts from the last one's surface, so a few steps do, until none moves it by this many metres. */
export const SOLVER_STEPS = 12;
export const SOLVER_TOLERANCE = 0.01;
