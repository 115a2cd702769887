/** OpenCV's models of a lens. The "plane" is z = 1 in the camera's frame. */
import type { Lens, Rect } from '../model/camera';

/** Radians from the axis. What lies farther out, even in a fisheye's image, is not drawn. */
const WIDEST = 1.5;
const ANGLE_STEP = 0.005;

/** By how much the lens moves a point outwards that lies `radius` from the plane's centre. */
function stretch({ distortion = [], fisheye }: Lens, radius: number): number {
  if (fisheye) {
    const [k1 = 0, k2 = 0, k3 = 0, k4 = 0] = distortion;
    const angle = Math.atan(radius);
    const s = angle * angle;
    return radius > 0 ? (angle / radius) * (1 + s * (k1 + s * (k2 + s * (k3 + s * k4)))) : 1;
  }
  const [k1 = 0, k2 = 0, , , k3 = 0, k4 = 0, k5 = 0, k6 = 0] = distortion;
  const s = radius * radius;
  return (1 + s * (k1 + s * (k2 + s * k3))) / (1 + s * (k4 + s * (k5 + s * k6)));
}

export class Optics {
  readonly bends: boolean;
  /** The part of the plane that holds all that the image shows. */
  readonly field: Rect;
  /** The radius up to which the polynomial holds. Beyond it, it would fold what is out of view back into the image. */
  private readonly reach: number = Infinity;

  constructor(private readonly lens: Lens) {
    const { fx, fy, cx, cy } = lens.intrinsics;
    const [left, top, right, bottom] = [-cx / fx, -cy / fy, (lens.width - cx) / fx, (lens.height - cy) / fy];
    this.bends = Boolean(lens.fisheye || lens.distortion?.some(Boolean));
    let widening = 1;
    if (this.bends) {
      const corner = Math.hypot(Math.max(-left, right), Math.max(-top, bottom));
      const imaged = (angle: number): number => Math.tan(angle) * stretch(lens, Math.tan(angle));
      let angle = ANGLE_STEP;
      while (angle < WIDEST && imaged(angle) < 1.05 * corner && imaged(angle + ANGLE_STEP) > imaged(angle))
        angle += ANGLE_STEP;
      this.reach = Math.tan(angle);
      widening = 1.05 * Math.max(1, this.reach / imaged(angle));
    }
    this.field = { left: left * widening, top: top * widening, right: right * widening, bottom: bottom * widening };
  }

  /** Of a point of the plane. */
  pixelOf(x: number, y: number): [u: number, v: number] {
    const { intrinsics, distortion = [], fisheye } = this.lens;
    const { fx, fy, cx, cy } = intrinsics;
    if (!this.bends) return [fx * x + cx, fy * y + cy];
    const radius = Math.sqrt(x * x + y * y);
    const factor = stretch(this.lens, Math.min(radius, this.reach));
    const [, , p1 = 0, p2 = 0] = fisheye || radius > this.reach ? [] : distortion;
    return [
      fx * (x * factor + 2 * p1 * x * y + p2 * (radius * radius + 2 * x * x)) + cx,
      fy * (y * factor + 2 * p2 * x * y + p1 * (radius * radius + 2 * y * y)) + cy,
    ];
  }
}

const known = new WeakMap<Lens, Optics>();

export function opticsOf(lens: Lens): Optics {
  const optics = known.get(lens) ?? new Optics(lens);
  known.set(lens, optics);
  return optics;
}
