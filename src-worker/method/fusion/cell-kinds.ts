/** An occupied cell that the map holds to be static or immovable. */
export const FIXED = 0;
/** One that may hold something moving. */
export const MOBILE = 1;
/** One that may move by the map, but where returns dwell, or lie on something immovable that was never seen gone. */
export const SETTLED = 2;
