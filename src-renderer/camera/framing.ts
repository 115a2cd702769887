import type { Pixel } from '../../src-shared/camera/projection';
import type { Point2 } from '../../src-shared/geometry/planar';
import type { Lens, Rect } from '../../src-shared/model/camera';
import { clamp } from '../../src-shared/statistics';

type Size = Pick<Lens, 'width' | 'height'>;

/** Room about an object, as a multiple of its size. */
const ROOM = 1.45;
/** Screen pixels to one of the image, beyond which a crop shows only blur. */
const CLOSEST_CROP = 5;
const CLOSEST = 16;

/** Which part of an image a view shows. */
export class Framing {
  readonly scale: number;
  /** The place in the image that is at the view's top left corner. */
  readonly corner: Point2;

  /** It shows no more than the whole image, and nothing beside it where the image can fill the view. */
  constructor(
    private readonly image: Size,
    readonly view: Size,
    scale: number,
    centre: Point2,
  ) {
    const whole = Math.min(view.width / image.width, view.height / image.height);
    this.scale = Math.max(whole, Math.min(scale, CLOSEST)) || 1;
    const start = (middle: number, side: keyof Size): number => {
      const spare = image[side] - view[side] / this.scale;
      return spare < 0 ? spare / 2 : clamp(middle - view[side] / this.scale / 2, 0, spare);
    };
    this.corner = { x: start(centre.x, 'width'), y: start(centre.y, 'height') };
  }

  /** On `focus`, or else on all of the image. */
  static of(image: Size, view: Size, focus?: Rect): Framing {
    const { left = 0, top = 0, right = image.width, bottom = image.height } = focus ?? {};
    const fitting = Math.min(view.width / (right - left), view.height / (bottom - top)) / ROOM;
    return new Framing(image, view, Math.min(fitting, CLOSEST_CROP), { x: (left + right) / 2, y: (top + bottom) / 2 });
  }

  /** Magnified about a place in the view, and then moved by `shift`. */
  changed(factor: number, about: Point2, shift: Point2 = { x: 0, y: 0 }): Framing {
    const { scale } = new Framing(this.image, this.view, this.scale * factor, about);
    const middle = (axis: 'x' | 'y', side: keyof Size): number =>
      this.corner[axis] + about[axis] / this.scale + (this.view[side] / 2 - about[axis] - shift[axis]) / scale;
    return new Framing(this.image, this.view, scale, { x: middle('x', 'width'), y: middle('y', 'height') });
  }

  /** A pixel's coordinates are those of its centre. */
  toView([u, v]: Pixel): Point2 {
    return { x: (u + 0.5 - this.corner.x) * this.scale, y: (v + 0.5 - this.corner.y) * this.scale };
  }

  /** For CSS: the part of the view that the image covers. */
  get clip(): string {
    const [x, y] = [this.corner.x, this.corner.y].map((start) => Math.max(0, -start * this.scale));
    return `inset(${y}px ${x}px)`;
  }

  /** For an SVG path. */
  pathOf(lines: Pixel[][], closed = false): string {
    const places = (line: Pixel[]): string[] =>
      line.map((pixel) => this.toView(pixel)).map(({ x, y }) => `${x.toFixed(1)} ${y.toFixed(1)}`);
    return lines.map((line) => (line.length > 1 ? `M${places(line).join('L')}${closed ? 'Z' : ''}` : '')).join('');
  }
}
