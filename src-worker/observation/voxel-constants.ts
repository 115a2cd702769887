/* Nothing but constants, since the WebAssembly kernels import this file too. */

/** The unit of `Returns.xyz`, in metres. */
export const POSITION_STEP = 0.01;

/** Voxel sides in metres. Boxes are fitted to the band; the rest serves alignment and the eye. */
export const BAND_VOXEL = 0.1;
export const BAND_VOXEL_HEIGHT = 0.25;
export const UPPER_VOXEL = 0.3;
export const GROUND_VOXEL = 0.8;

/** Returns in touching squares of this side, in metres, belong to one thing. */
export const THING_SQUARE = 0.4;
/** A thing's heights are kept as a mask with one bit for each step of this many metres. */
export const THING_LEVEL = 0.5;
