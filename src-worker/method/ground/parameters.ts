/* Plain constants, because the WebAssembly sources import this file too. */

/** Errors above the surface count this many times over, since all that is not ground lies there (Wirges, 3.20). */
export const ASYMMETRY = 2;
/** Each round starts from the last one's surface, so a few steps do, until none moves it by this many metres. */
export const SOLVER_STEPS = 12;
export const SOLVER_TOLERANCE = 0.01;

/** A patch whose returns spread further than this in height, in metres, holds something upright. */
export const FLAT = 0.3;

/** The foot of something upright may be hidden, so it says little more than that the ground is no higher. */
export const UPRIGHT_TRUST = 0.05;

/** Metres above a surface from which a patch is not on it. */
export const OFF_SURFACE = 0.2;

/** Metres by which the ground can rise within a patch: a slope of 1 in 1.75, along the diagonal. */
export const MAX_RISE = 0.8;

export const MAX_SLOPE = 0.6;

/** Square metres of smooth inside that no vehicle's roof or bonnet has. */
export const MIN_INSIDE = 14;

/** Metres from the sensor within which a wide, smooth surface is the one that it stands on. */
export const UNDERFOOT = 6;
