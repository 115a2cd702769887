import { fromLocal } from '../geometry/planar';
import { invert, type Pose, type Vector3 } from '../geometry/pose';
import type { Lens, Matrix34, Rect } from '../model/camera';
import type { Box } from '../model/labels';
import { opticsOf, type Optics } from './lens';
import { apply, inverse, matrixOf, multiply } from './matrix';

export type Pixel = [u: number, v: number];
export type Solid = Pick<Box, 'x' | 'y' | 'z' | 'length' | 'width' | 'height' | 'yaw'>;

/** Metres ahead of the camera at which things are cut off. */
const NEAR = 0.1;
/** Radians: the longest piece of a bent line that is drawn straight. */
const PIECE = 0.03;

/** Corner `i` is at the front if bit 0 is set, on the left if bit 1, and on top if bit 2. */
export function cornersOf(box: Solid): Vector3[] {
  return Array.from({ length: 8 }, (_, i) => {
    const side = (bit: number): number => (i & bit ? 0.5 : -0.5);
    const { x, y } = fromLocal(box, { x: side(1) * box.length, y: side(2) * box.width });
    return [x, y, box.z + side(4) * box.height];
  });
}

// prettier-ignore
const EDGES = [[0, 1], [2, 3], [4, 5], [6, 7], [0, 2], [1, 3], [4, 6], [5, 7], [0, 4], [1, 5], [2, 6], [3, 7]];
/** The front comes first. */
// prettier-ignore
const FACES = [[1, 3, 7, 5], [0, 2, 6, 4], [2, 3, 7, 6], [0, 1, 5, 4], [4, 5, 7, 6], [0, 1, 3, 2]];

/** Not negative on the side that is kept. */
type Plane = (point: Vector3) => number;

const AHEAD: Plane = (point) => point[2] - NEAR;

const mix = (a: Vector3, b: Vector3, share: number): Vector3 => [
  a[0] + share * (b[0] - a[0]),
  a[1] + share * (b[1] - a[1]),
  a[2] + share * (b[2] - a[2]),
];

/** Sutherland and Hodgman's clipping, of a polygon or an open line. */
export function clipped(points: Vector3[], planes: Plane[], closed: boolean): Vector3[] {
  return planes.reduce((kept, plane) => {
    const sides = kept.map(plane);
    if (sides.every((side) => side >= 0)) return kept;
    return kept.flatMap((point, i) => {
      const next = closed ? (i + 1) % kept.length : Math.min(i + 1, kept.length - 1);
      const crossing = sides[i] * sides[next] < 0 ? [mix(point, kept[next], sides[i] / (sides[i] - sides[next]))] : [];
      return sides[i] >= 0 ? [point, ...crossing] : crossing;
    });
  }, points);
}

function boundsOf(pixels: Pixel[]): Rect {
  const [us, vs] = [pixels.map(([u]) => u), pixels.map(([, v]) => v)];
  return { left: Math.min(...us), top: Math.min(...vs), right: Math.max(...us), bottom: Math.max(...vs) };
}

export const areaOf = ({ left, top, right, bottom }: Rect): number => (right - left) * (bottom - top);

/** Where a box is in an image. */
export interface Extent {
  /** About the part of it that the image shows. */
  rect: Rect;
  /** The share of the rectangle about all of it that lies outside `rect`, from 0 to 1. */
  truncation: number;
  /** Of its centre, in metres ahead of the camera. */
  depth: number;
}

/** From the world into one image. */
export class Projection {
  /** From the world to the camera's frame. */
  readonly matrix: Matrix34;
  private readonly optics: Optics;
  private readonly frustum: Plane[];

  /** `sensor` is the LiDAR in the world at the image's time; the identity projects from the LiDAR's own frame. */
  constructor(
    readonly lens: Lens,
    fromLidar: Matrix34,
    sensor: Pose,
  ) {
    this.matrix = multiply(fromLidar, matrixOf(invert(sensor)));
    this.optics = opticsOf(lens);
    const { left, top, right, bottom } = this.optics.field;
    this.frustum = [
      AHEAD,
      (point) => point[0] - left * point[2],
      (point) => right * point[2] - point[0],
      (point) => point[1] - top * point[2],
      (point) => bottom * point[2] - point[1],
    ];
  }

  /** The camera's place in the world. */
  get centre(): Vector3 {
    return apply(inverse(this.matrix), [0, 0, 0]);
  }

  toCamera(point: Vector3): Vector3 {
    return apply(this.matrix, point);
  }

  /** Undefined behind the camera or outside the image. */
  point(point: Vector3): { u: number; v: number; depth: number } | undefined {
    const local = this.toCamera(point);
    if (AHEAD(local) < 0) return undefined;
    const [u, v] = this.pixelOf(local);
    return u >= 0 && v >= 0 && u <= this.lens.width && v <= this.lens.height ? { u, v, depth: local[2] } : undefined;
  }

  /** What is in view of the straight line between two points; fewer than two pixels if nothing is. */
  segment(from: Vector3, to: Vector3): Pixel[] {
    return this.outline([this.toCamera(from), this.toCamera(to)], this.frustum);
  }

  /** Those of its twelve edges that are in view, each as a line of pixels, bent as the lens bends it. */
  edges(box: Solid): Pixel[][] {
    return this.traced(box, EDGES).filter((line) => line.length > 1);
  }

  /** The outlines of its six faces, the front first; empty for one that is out of view. */
  faces(box: Solid): Pixel[][] {
    return this.traced(box, FACES);
  }

  /** Undefined if the image shows none of it. */
  extent(box: Solid): Extent | undefined {
    const seen = boundsOf(this.faces(box).flat());
    const rect = {
      left: Math.max(0, seen.left),
      top: Math.max(0, seen.top),
      right: Math.min(this.lens.width, seen.right),
      bottom: Math.min(this.lens.height, seen.bottom),
    };
    if (rect.right <= rect.left || rect.bottom <= rect.top) return undefined;
    const whole = boundsOf(this.traced(box, EDGES, [AHEAD]).flat());
    const truncation = Math.max(0, 1 - areaOf(rect) / areaOf(whole));
    return { rect, truncation, depth: this.toCamera([box.x, box.y, box.z])[2] };
  }

  private pixelOf([x, y, z]: Vector3): Pixel {
    return this.optics.pixelOf(x / z, y / z);
  }

  /** Each shape is a list of corners: an edge, or a face. */
  private traced(box: Solid, shapes: number[][], planes = this.frustum): Pixel[][] {
    const corners = cornersOf(box).map((corner) => this.toCamera(corner));
    if (planes.some((plane) => corners.every((corner) => plane(corner) < 0))) return shapes.map(() => []);
    return shapes.map((shape) =>
      this.outline(
        shape.map((i) => corners[i]),
        planes,
      ),
    );
  }

  /** Of an edge or a face in the camera's frame. */
  private outline(whole: Vector3[], planes: Plane[]): Pixel[] {
    const closed = whole.length > 2;
    const kept = clipped(whole, planes, closed);
    return (this.optics.bends ? inPieces(kept, closed) : kept).map((point) => this.pixelOf(point));
  }
}

/** Directions along a line, at most PIECE apart. */
function inPieces(points: Vector3[], closed: boolean): Vector3[] {
  const rays = points.map((point) => mix([0, 0, 0], point, 1 / Math.hypot(...point)));
  return rays.flatMap((a, i) => {
    const b = rays[closed ? (i + 1) % rays.length : Math.min(i + 1, rays.length - 1)];
    const pieces = Math.max(1, Math.ceil(Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]) / PIECE));
    return Array.from({ length: pieces }, (_, k) => mix(a, b, k / pieces));
  });
}
