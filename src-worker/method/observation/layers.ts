/** Returns between these heights above the ground, in metres, occupy their cell. Kerbs lie below and branches above. */
export const BAND_BOTTOM = 0.25;
export const BAND_TOP = 2.25;

/** The band is cut into layers, and a set of layers is a bit mask with the lowest first. */
export const LAYERS = 4;
export const LAYER_HEIGHT = (BAND_TOP - BAND_BOTTOM) / LAYERS;
export const ALL_LAYERS = 0b1111;
/** Every road user fills these, so only a ray through them shows that a cell is free. */
export const LOW_LAYERS = 0b0011;
/** A bit beyond the layers', for a cell that holds something movable. */
export const MOVABLE = 1 << LAYERS;

/** The layer of a height within the band, as a mask. */
export function layerOf(height: number): number {
  return 1 << Math.max(0, Math.min(LAYERS - 1, ((height - BAND_BOTTOM) / LAYER_HEIGHT) | 0));
}
