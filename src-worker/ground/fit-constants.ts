/* Nothing but constants, since the WebAssembly kernels import this file too. */

/** Errors above the surface count this many times over, since all that is not ground lies there (Wirges, 3.20). */
export const ASYMMETRY = 2;
/** Each round starts from the last one's surface, so a few steps do, until none moves it by this many metres. */
export const SOLVER_STEPS = 12;
export const SOLVER_TOLERANCE = 0.01;

/** A patch whose returns spread further than this in height, in metres, holds something upright. */
export const FLAT = 0.3;
/** The foot of something upright may be hidden, so it says little more than that the ground is no higher. */
export const UPRIGHT_TRUST = 0.05;
