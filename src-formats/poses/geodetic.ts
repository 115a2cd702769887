import { compose, invert, poseFromEuler, type Pose } from '../../src-shared/geometry/pose';
import type { Geodetic } from '../../src-shared/model/manifest';

export const DEGREE = Math.PI / 180;

/** WGS 84. */
export const EQUATORIAL_RADIUS = 6_378_137;
const ECCENTRICITY_SQUARED = 6.69437999014e-3;

/** The East-North-Up frame at a place, in Earth-centred coordinates. */
function tangentFrame({ latitude, longitude, altitude }: Geodetic): Pose {
  const [phi, lambda] = [latitude * DEGREE, longitude * DEGREE];
  const normal = EQUATORIAL_RADIUS / Math.sqrt(1 - ECCENTRICITY_SQUARED * Math.sin(phi) ** 2);
  const fromAxis = (normal + altitude) * Math.cos(phi);
  const z = (normal * (1 - ECCENTRICITY_SQUARED) + altitude) * Math.sin(phi);
  return poseFromEuler(
    [fromAxis * Math.cos(lambda), fromAxis * Math.sin(lambda), z],
    Math.PI / 2 - phi,
    0,
    Math.PI / 2 + lambda,
  );
}

/** The one East-North-Up frame of a recording. Unless given, its origin is the first place that it is asked about. */
export class LocalFrame {
  private fromEarth?: Pose;

  constructor(public origin?: Geodetic) {}

  /** `attitude` is against east, north and up at `place` itself. */
  poseOf(place: Geodetic, attitude: Pose): Pose {
    this.fromEarth ??= invert(tangentFrame((this.origin ??= place)));
    return compose(compose(this.fromEarth, tangentFrame(place)), attitude);
  }
}
