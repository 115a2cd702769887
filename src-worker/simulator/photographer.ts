/** Simple pictures of a scenario: flat-shaded faces, drawn through a depth buffer. */
import { encode } from 'fast-png';
import { apply, LOOKING_AHEAD, matrixOf, multiply } from '../../src-shared/camera/matrix';
import { clipped } from '../../src-shared/camera/projection';
import { invert, poseFromEuler, type Pose, type Vector3 } from '../../src-shared/geometry/pose';
import type { Intrinsics, Matrix34 } from '../../src-shared/model/camera';
import { groundFaces, meshOf } from './meshes';
import type { Solid } from './parts';
import type { Ground, SimulatedCamera } from './scenario';

const [WIDTH, HEIGHT] = [640, 360];
/** Metres. */
const NEAR = 0.2;
const SUN: Vector3 = [-0.48, -0.36, 0.8];

const [SKY, GROUND, FOLIAGE, DARK, WALLS, PAINTS] = [0, 1, 2, 3, 4, 7];
// prettier-ignore
const COLOURS = [
  [190, 214, 238], [128, 130, 134], [92, 150, 78], [52, 58, 68], [214, 196, 170], [190, 140, 118], [198, 202, 208],
  [214, 60, 54], [58, 110, 204], [240, 240, 236], [244, 190, 52], [72, 164, 156], [84, 90, 104], [232, 128, 48],
  [150, 104, 190], [176, 184, 194],
];
const SHADES = 16;
const PALETTE = COLOURS.flatMap((colour) =>
  Array.from({ length: SHADES }, (_, shade) => colour.map((value) => Math.round(value * (0.45 + (0.55 * shade) / 15)))),
);

function colourOf({ owner, porosity, clarity, round, pose }: Solid): number {
  if (clarity > 0 || round === 'xz') return DARK;
  if (owner >= 0) return PAINTS + (owner % (COLOURS.length - PAINTS));
  return porosity > 0 ? FOLIAGE : WALLS + (Math.abs(Math.round(pose.x + pose.y)) % (PAINTS - WALLS));
}

export class Photographer {
  readonly intrinsics: Intrinsics;
  readonly fromLidar: Matrix34;
  private readonly pixels = new Uint8Array(WIDTH * HEIGHT);
  /** The inverse of depth, which changes evenly across the image of a flat face. */
  private readonly nearness = new Float32Array(WIDTH * HEIGHT);
  private readonly starts = new Float64Array(HEIGHT);
  private readonly ends = new Float64Array(HEIGHT);

  constructor({ yaw = 0, pitch = 0, fieldOfView }: SimulatedCamera) {
    const focal = Math.round(WIDTH / 2 / Math.tan(fieldOfView / 2));
    this.intrinsics = { fx: focal, fy: focal, cx: (WIDTH - 1) / 2, cy: (HEIGHT - 1) / 2 };
    this.fromLidar = multiply(LOOKING_AHEAD, matrixOf(invert(poseFromEuler([0, 0, -0.2], 0, pitch, yaw))));
  }

  /** A PNG. */
  photograph(sensor: Pose, ground: Ground, solids: Solid[]): Uint8Array {
    const view = multiply(this.fromLidar, matrixOf(invert(sensor)));
    const sun = apply(view, [sensor.x + SUN[0], sensor.y + SUN[1], sensor.z + SUN[2]]);
    const eye = apply(view, [sensor.x, sensor.y, sensor.z]);
    const light: Vector3 = [sun[0] - eye[0], sun[1] - eye[1], sun[2] - eye[2]];
    this.pixels.fill(SHADES * SKY + SHADES - 1);
    this.nearness.fill(0);
    for (const solid of solids) {
      const [x, , z] = apply(view, [solid.pose.x, solid.pose.y, solid.pose.z]);
      const reach = solid.reach[0] + solid.reach[1] + solid.reach[2];
      if (Math.abs(x) - reach > ((z + reach) * WIDTH) / 2 / this.intrinsics.fx) continue;
      const [placement, { corners, faces }] = [multiply(view, matrixOf(solid.pose)), meshOf(solid)];
      const placed = corners.map((corner) => apply(placement, corner));
      for (const face of faces)
        this.draw(
          face.map((i) => placed[i]),
          colourOf(solid),
          light,
        );
    }
    for (const face of groundFaces(ground))
      this.draw(
        face.map((corner) => apply(view, corner)),
        GROUND,
        light,
      );
    const image = { width: WIDTH, height: HEIGHT, data: this.pixels, channels: 1, palette: PALETTE };
    return encode(image, { zlib: { level: 1 } });
  }

  /** A convex face in the camera's frame, anticlockwise as seen from outside. */
  private draw(face: Vector3[], colour: number, light: Vector3): void {
    const [a, b, c] = face;
    const [ux, uy, uz, vx, vy, vz] = [b[0] - a[0], b[1] - a[1], b[2] - a[2], c[0] - a[0], c[1] - a[1], c[2] - a[2]];
    const [nx, ny, nz] = [uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx];
    const offset = nx * a[0] + ny * a[1] + nz * a[2];
    if (!(offset < 0)) return;
    const lit = (nx * light[0] + ny * light[1] + nz * light[2]) / Math.sqrt(nx * nx + ny * ny + nz * nz);
    const value = SHADES * colour + Math.round(((SHADES - 1) * (1 + lit)) / 2);
    const { pixels, nearness, starts, ends } = this;
    const { fx, fy, cx, cy } = this.intrinsics;
    const [top, bottom] = this.outline(clipped(face, [(point) => point[2] - NEAR], true));
    const slope = nx / fx / offset;
    for (let row = top; row <= bottom; row++) {
      const atLeft = ((ny * (row - cy)) / fy + nz) / offset - slope * cx;
      const last = Math.min(WIDTH - 1, Math.floor(ends[row]));
      for (let column = Math.max(0, Math.ceil(starts[row])) | 0; column <= last; column++) {
        const near = atLeft + slope * column;
        if (near <= nearness[row * WIDTH + column]) continue;
        nearness[row * WIDTH + column] = near;
        pixels[row * WIDTH + column] = value;
      }
    }
  }

  /** Notes where the face starts and ends in each row, and gives the first and last of those rows. */
  private outline(face: Vector3[]): [number, number] {
    const { fx, fy, cx, cy } = this.intrinsics;
    const [us, vs] = [face.map(([x, , z]) => (fx * x) / z + cx), face.map(([, y, z]) => (fy * y) / z + cy)];
    const [top, bottom] = [Math.max(0, Math.ceil(Math.min(...vs))), Math.min(HEIGHT - 1, Math.floor(Math.max(...vs)))];
    if (top > bottom) return [1, 0];
    this.starts.fill(WIDTH, top, bottom + 1);
    this.ends.fill(-1, top, bottom + 1);
    for (let i = 0, j = face.length - 1; i < face.length; j = i++) {
      const last = Math.min(bottom, Math.max(vs[i], vs[j]));
      for (let row = Math.max(top, Math.ceil(Math.min(vs[i], vs[j]))); row <= last && vs[i] !== vs[j]; row++) {
        const u = us[i] + ((us[j] - us[i]) * (row - vs[i])) / (vs[j] - vs[i]);
        this.starts[row] = Math.min(this.starts[row], u);
        this.ends[row] = Math.max(this.ends[row], u);
      }
    }
    return [top, bottom];
  }
}
