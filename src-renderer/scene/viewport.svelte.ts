import type { Point2 } from '../../src-shared/geometry/planar';
import type { Bounds } from '../../src-shared/model/scene';
import { clamp } from '../../src-shared/statistics';

/** Pixels to a metre. */
const SCALES = { least: 0.02, most: 400 };

/** The part of the world in view. On the screen y runs down, in CSS pixels from the scene's top left. */
export class Viewport {
  centre = $state.raw<Point2>({ x: 0, y: 0 });
  /** Pixels to a metre. */
  scale = $state(5);
  width = $state(0);
  height = $state(0);

  readonly bounds: Bounds = $derived.by(() => {
    const [low, high] = [this.toWorld({ x: 0, y: this.height }), this.toWorld({ x: this.width, y: 0 })];
    return { minX: low.x, minY: low.y, maxX: high.x, maxY: high.y };
  });

  toScreen({ x, y }: Point2): Point2 {
    return {
      x: this.width / 2 + (x - this.centre.x) * this.scale,
      y: this.height / 2 - (y - this.centre.y) * this.scale,
    };
  }

  toWorld({ x, y }: Point2): Point2 {
    return {
      x: this.centre.x + (x - this.width / 2) / this.scale,
      y: this.centre.y - (y - this.height / 2) / this.scale,
    };
  }

  /** Whether the point is in view, or within `margin` metres of it. */
  shows({ x, y }: Point2, margin = 0): boolean {
    const { minX, minY, maxX, maxY } = this.bounds;
    return x > minX - margin && x < maxX + margin && y > minY - margin && y < maxY + margin;
  }

  /** World points as the `points` of an SVG shape. Steps of under two pixels are left out. */
  polyline(points: readonly Point2[]): string {
    let [text, last] = ['', { x: Infinity, y: Infinity }];
    points.forEach((point, i) => {
      const at = this.toScreen(point);
      if (i < points.length - 1 && Math.abs(at.x - last.x) + Math.abs(at.y - last.y) < 2) return;
      text += `${at.x.toFixed(1)},${at.y.toFixed(1)} `;
      last = at;
    });
    return text;
  }

  fit({ minX, minY, maxX, maxY }: Bounds): void {
    this.centre = { x: (minX + maxX) / 2, y: (minY + maxY) / 2 };
    this.scale = clamp(Math.min(this.width / (maxX - minX), this.height / (maxY - minY)), SCALES.least, SCALES.most);
  }

  /** Keeps the world under the screen point `at` in its place. */
  zoom(factor: number, at: Point2 = { x: this.width / 2, y: this.height / 2 }): void {
    const held = this.toWorld(at);
    this.scale = clamp(this.scale * factor, SCALES.least, SCALES.most);
    const slipped = this.toWorld(at);
    this.centre = { x: this.centre.x + held.x - slipped.x, y: this.centre.y + held.y - slipped.y };
  }
}
