/* Plain constants, because the WebAssembly sources import this file too. */

/** Standard deviations that a particle gains in a tenth of a second, in metres and metres per second. */
export const POSITION_NOISE = 0.05;
export const VELOCITY_NOISE = 0.6;
/** The most particles in one cell. */
export const MAX_PARTICLES = 16;
/** Measurement masses are scaled by this, since successive scans err alike. */
export const ETA = 0.5;
/** Share of its particles that a cell keeps, whatever its mass. */
export const KAPPA = 0.5;
/** Share of a cell's added particles that are drawn afresh rather than copied. */
export const FRESH = 0.1;
/** Newborn particles drawn for each that is wanted, at a share of its weight: few of them live. */
export const BIRTHS = 2;
/** The prior mass on {F, D} of a cell in which, by the map, nothing stays for long. */
export const MAP_PRIOR = 0.8;
/** An unmeasured cell is reported if its dynamic mass is above this. */
export const REPORTED_MASS = 0.1;

/** Mass that turns unknown at each step. */
export const EPSILON = 0.01;
/** How much of the occupancy seen in a passable cell without particles stays unclassified rather than dynamic. */
export const GAMMA = 0.6;

/** Steps after which a cell that may be passable, and that nothing has entered, is back at its prior. */
export const PASSABLE_MEMORY = 4;
/** The memory of cells wraps round after 2^MEMORY_BITS cells each way. */
export const MEMORY_BITS = 9;
/** Normal deviates are drawn from a table of 2^NORMAL_BITS. */
export const NORMAL_BITS = 14;
