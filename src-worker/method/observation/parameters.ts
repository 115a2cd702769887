/* Plain constants, because the WebAssembly sources import this file too. */

/** The polar grid about a sensor: 0.35° (Wirges, section 4.2) by RANGE_STEP metres. */
export const AZIMUTHS = 1024;
export const RANGE_STEP = 0.2;
/** Of the odd polynomial that stands in for the arc tangent on [0, 1]; it is good to a fortieth of an azimuth bin. */
export const ATAN_1 = 0.999215;
export const ATAN_3 = -0.3211819;
export const ATAN_5 = 0.1462766;
export const ATAN_7 = -0.0389929;

/** Returns further below the ground, in metres, are mirror images, and their rays never ran straight. */
export const MIRRORED = -0.6;
/** Free space this near to a reflection is not believed, as range noise and pose error are as large: metres, and bins. */
export const EROSION = 0.3;
export const EROSION_DEPTH = 2;
export const MAX_EROSION_SPREAD = 32;
/** Rays are counted in one byte per layer, so an azimuth's rays beyond this number are thinned out. */
export const MAX_RAYS = 255;
/** A cell's rays are reported up to this many, which keeps the runs long; more would add little to the free mass. */
export const REPORTED_RAYS = 3;
/** Range bins between looks at the ground. */
export const GROUND_STRIDE = 8;

/** Elements along the side of a tile of the world grid. Only tiles that rays reach are visited. */
export const TILE = 16;
/** The free mass falls with distance in steps of this many metres. */
export const DISTANCE_STEP = 10;
export const DISTANCE_STEPS = 30;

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
