import type { OverlayCloud } from '../../src-shared/api/recordings';
import type { Point2 } from '../../src-shared/geometry/planar';
import type { Bounds } from '../../src-shared/model/scene';
import { quantile } from '../../src-shared/statistics';
import type { Viewport } from '../scene/viewport.svelte';

/** The world's axes that run to the right and up the screen. */
export const VIEWS = { top: [0, 1], south: [0, 2], east: [1, 2] } as const;
export type ViewName = keyof typeof VIEWS;

export function projected(view: ViewName, point: ArrayLike<number>): Point2 {
  return { x: point[VIEWS[view][0]], y: point[VIEWS[view][1]] };
}

/** Around most points of every cloud, so that a few far returns do not shrink the rest. */
export function boundsOfClouds(clouds: OverlayCloud[], view: ViewName): Bounds {
  const [[minX, maxX], [minY, maxY]] = VIEWS[view].map((axis) => {
    const ends = clouds.flatMap(({ raised, pose }) => {
      const values = raised.filter((_, i) => i % 3 === axis);
      const sensor = [pose.x, pose.y, pose.z][axis];
      return values.length ? [sensor, quantile(values, 0.03), quantile(values, 0.97)] : [sensor];
    });
    return [Math.min(...ends) - 10, Math.max(...ends) + 10];
  });
  return { minX, minY, maxX, maxY };
}

/** Colours add up, so a wall that two agents agree on turns pale, and one that they do not shows twice. */
export function drawClouds(
  canvas: HTMLCanvasElement,
  clouds: { cloud: OverlayCloud; colour: string }[],
  view: ViewName,
  viewport: Viewport,
): void {
  const context = canvas.getContext('2d');
  if (!context) return;
  [canvas.width, canvas.height] = [viewport.width * devicePixelRatio, viewport.height * devicePixelRatio];
  context.scale(devicePixelRatio, devicePixelRatio);
  const [across, up] = VIEWS[view];
  const { scale } = viewport;
  const zero = viewport.toScreen({ x: 0, y: 0 });
  for (const [part, alpha, size] of [
    ['low', 0.3, 1],
    ['raised', 0.9, 1.5],
  ] as const) {
    context.globalCompositeOperation = part === 'raised' ? 'lighten' : 'source-over';
    context.globalAlpha = alpha;
    for (const { cloud, colour } of clouds) {
      const points = cloud[part];
      context.fillStyle = colour;
      for (let i = 0; i < points.length; i += 3)
        context.fillRect(zero.x + points[i + across] * scale, zero.y - points[i + up] * scale, size, size);
    }
  }
}
