import type { Pixel, Projection } from '../../src-shared/camera/projection';
import type { Vector3 } from '../../src-shared/geometry/pose';

/** Places on a line beyond which more add nothing that shows. */
const MOST_PLACES = 150;

/** As the `d` of an SVG path. */
export function pathOf(lines: Pixel[][], end: '' | 'Z' = ''): string {
  return lines
    .filter((line) => line.length > 1)
    .map((line) => `M${line.map(([u, v]) => `${u.toFixed(1)} ${v.toFixed(1)}`).join('L')}${end}`)
    .join('');
}

/** What is in view of a line through places in the world. */
export function pathThrough(projection: Projection, places: Vector3[]): string {
  const stride = Math.ceil(places.length / MOST_PLACES);
  const kept = places.filter((_, i) => i % stride === 0 || i === places.length - 1);
  return pathOf(kept.slice(1).map((place, i) => projection.segment(kept[i], place)));
}
