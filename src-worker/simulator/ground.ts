import type { PlanarPose } from '../../src-shared/geometry/planar';
import { poseFromEuler, type Pose, type Vector3 } from '../../src-shared/geometry/pose';
import type { Ground, Profile } from './scenario';

/** Index of the first point beyond `at`. */
function pieceOf(profile: Profile, at: number): number {
  let piece = 0;
  while (piece < profile.length && profile[piece][0] <= at) piece++;
  return piece;
}

function slopeOf(profile: Profile, piece: number): number {
  if (piece <= 0 || piece >= profile.length) return 0;
  return (profile[piece][1] - profile[piece - 1][1]) / (profile[piece][0] - profile[piece - 1][0]);
}

export function valueAt(profile: Profile, at: number): number {
  if (profile.length === 0) return 0;
  const piece = pieceOf(profile, at);
  const [from, value] = profile[Math.max(0, piece - 1)];
  return value + slopeOf(profile, piece) * (at - from);
}

export function heightAt({ alongX = [], alongY = [] }: Ground, x: number, y: number): number {
  return valueAt(alongX, x) + valueAt(alongY, y);
}

/** The pose of something that stands on the ground, tilted as the ground is over `span` metres. */
export function standingPose(ground: Ground, { x, y, yaw }: PlanarPose, span: number): Pose {
  const rise = (heading: number): number => {
    const [dx, dy] = [(Math.cos(heading) * span) / 2, (Math.sin(heading) * span) / 2];
    return Math.atan2(heightAt(ground, x + dx, y + dy) - heightAt(ground, x - dx, y - dy), span);
  };
  return poseFromEuler([x, y, heightAt(ground, x, y)], rise(yaw + Math.PI / 2), -rise(yaw), yaw);
}

/** How far a ray runs before it leaves a piece of the profile. */
function exitOf(profile: Profile, piece: number, from: number, direction: number): number {
  const edge = direction > 0 ? piece : piece - 1;
  return direction === 0 || edge < 0 || edge >= profile.length ? Infinity : (profile[edge][0] - from) / direction;
}

/** Distance from `eye` to the ground along a unit direction, or Infinity. Exact, since the ground is made of planes. */
export function groundDistance(ground: Ground, eye: Vector3): (dx: number, dy: number, dz: number) => number {
  const [{ alongX = [], alongY = [] }, [x, y, z]] = [ground, eye];
  const [firstX, firstY, eyeHeight] = [pieceOf(alongX, x), pieceOf(alongY, y), z - heightAt(ground, x, y)];
  return (dx, dy, dz) => {
    for (let i = firstX, j = firstY, run = 0, clearance = eyeHeight; run < Infinity;) {
      const exitX = exitOf(alongX, i, x, dx);
      const exitY = exitOf(alongY, j, y, dy);
      const exit = Math.min(exitX, exitY);
      const sink = slopeOf(alongX, i) * dx + slopeOf(alongY, j) * dy - dz;
      if (sink > 0 && run + clearance / sink <= exit) return run + clearance / sink;
      clearance -= sink * (exit - run);
      run = exit;
      if (exitX <= exitY) i += Math.sign(dx);
      else j += Math.sign(dy);
    }
    return Infinity;
  };
}
