import { InputError } from '../../src-shared/errors';
import { IDENTITY, interpolatePose, type Pose } from '../../src-shared/geometry/pose';
import type { Agent, Scan, ScanSource } from '../../src-shared/model/recording';
import { bracket } from '../../src-shared/timeline';
import { counted } from '../../src-shared/wording';
import { usualStep } from '../time';

export interface TimedPose {
  time: number;
  pose: Pose;
}

export type PoseAt = (time: number) => Pose | undefined;

/** Seconds beyond its ends for which a trajectory is carried on. */
const OVERHANG = 0.15;
/** Seconds without a pose after which a moving sensor's place is unknown, unless poses always come that seldom. */
const LONGEST_GAP = 2;

export function apart(a: Pose, b: Pose): number {
  return Math.hypot(a.x - b.x, a.y - b.y, a.z - b.z);
}

export function scaled(pose: Pose, factor: number): Pose {
  return { ...pose, x: pose.x * factor, y: pose.y * factor, z: pose.z * factor };
}

/** Radians between two attitudes. */
export function turnBetween(a: Pose, b: Pose): number {
  return 2 * Math.acos(Math.min(1, Math.abs(a.qx * b.qx + a.qy * b.qy + a.qz * b.qz + a.qw * b.qw)));
}

/** In order of time, with the first of those that share a time. */
export function inOrder<T extends { time: number }>(items: readonly T[]): T[] {
  return [...items]
    .sort((a, b) => a.time - b.time)
    .filter((item, i, sorted) => i === 0 || item.time > sorted[i - 1].time);
}

/** Interpolates. Poses that never change hold for all time. */
export function trajectoryOf(samples: readonly TimedPose[]): PoseAt {
  const poses = inOrder(samples);
  if (!poses.length) return () => undefined;
  const [first, last] = [poses[0], poses[poses.length - 1]];
  if (poses.every(({ pose }) => apart(pose, first.pose) < 1e-6 && turnBetween(pose, first.pose) < 1e-6))
    return () => first.pose;
  const longestGap = Math.max(LONGEST_GAP, 5 * usualStep(poses.map(({ time }) => time)));
  return (time) => {
    if (time < first.time - OVERHANG || time > last.time + OVERHANG) return undefined;
    const [a, b] = time <= first.time ? poses : time >= last.time ? poses.slice(-2) : bracket(poses, time);
    const lost = b.time - a.time > longestGap && Math.min(time - a.time, b.time - time) > OVERHANG;
    if (lost && apart(a.pose, b.pose) > 0.5) return undefined;
    // Carrying on for longer than the last step would magnify its noise.
    const fraction = Math.min(2, Math.max(-1, (time - a.time) / (b.time - a.time)));
    return interpolatePose(a.pose, b.pose, fraction);
  };
}

export function spanOf(items: readonly { time: number }[]): string {
  const sorted = inOrder(items);
  return `${sorted[0].time.toFixed(2)} to ${sorted[sorted.length - 1].time.toFixed(2)} s`;
}

export function scanOf(time: number, pose: Pose, source: ScanSource): Scan {
  return { time, pose, source: { ...source, detail: { time, ...source.detail } } };
}

/** Gives each scan its pose, and leaves out with a warning those that have none. `place` names the poses' file. */
export function placeScans(scans: TimedSource[], poseAt: PoseAt, place: string, warnings: string[]): Scan[] {
  const placed = scans.flatMap(({ time, source }) => {
    const pose = poseAt(time);
    return pose ? [scanOf(time, pose, source)] : [];
  });
  if (!placed.length) throw new InputError(`${place}: has no pose at the time of any scan (${spanOf(scans)})`);
  if (placed.length < scans.length)
    warnings.push(`${place}: has no pose at the time of ${counted(scans.length - placed.length, 'scan')}, left out`);
  return placed;
}

export type TimedSource = Pick<Scan, 'time' | 'source'>;

export function noteOdometry(place: string, warnings: string[]): void {
  warnings.push(`${place}: has no poses, so they will be estimated from the scans`);
}

/** A recording's only agent can do without poses, since a run estimates them. */
export function withoutPoses(scans: TimedSource[], place: string, warnings: string[]): Omit<Agent, 'id'> {
  noteOdometry(place, warnings);
  return { kind: 'vehicle', odometry: true, scans: scans.map(({ time, source }) => scanOf(time, IDENTITY, source)) };
}

/** For sources that do not say: a sensor that stays within half a metre is a roadside unit. */
export function kindByMotion(scans: readonly Scan[]): Agent['kind'] {
  return scans.every(({ pose }) => apart(pose, scans[0].pose) < 0.5) ? 'roadside' : 'vehicle';
}
