import type { Cloud } from '../../../src-shared/model/recording';
import { Workspace } from '../../numeric/workspace';
import { movableByShape } from './shape';
import { thinPoints, type ThinnedPoints } from './thinning';

/** The unit of `Returns.time`, in seconds. */
export const TIME_STEP = 0.002;

export interface Returns extends ThinnedPoints {
  /** From the scan's time. */
  time: Int8Array;
  /** 1 where its class, or else the shape of what it lies on, is that of something that can move. */
  movable: Uint8Array;
  /** From 0 to 255, where the cloud has it. */
  intensity?: Uint8Array;
  /** SemanticKITTI class, where the recording has them. */
  classes?: Uint16Array;
}

/** SemanticKITTI's vehicles and people, standing (10 to 32) and moving (252 to 259). */
const isMovableClass = (label: number): boolean => (label >= 10 && label <= 32) || (label >= 252 && label <= 259);

/** `heights` are the points', above the ground. */
export function returnsOf(cloud: Cloud, heights: Float32Array): Returns {
  const { sources, ...thinned } = thinPoints(cloud, heights);
  const { timeOffsets, classes: labels } = cloud;
  const time = timeOffsets ? timesOf(timeOffsets, sources) : new Int8Array(sources.length);
  const classes = labels && new Uint16Array(sources).map((_, at) => labels[sources[at]]);
  const movable = classes ? new Uint8Array(classes.map((label) => +isMovableClass(label))) : movableByShape(thinned);
  return { ...thinned, time, movable, classes, intensity: cloud.intensity && intensityOf(cloud.intensity, sources) };
}

function timesOf(offsets: Float32Array, sources: Int32Array): Int8Array {
  const time = new Int8Array(sources.length);
  for (let at = 0; at < time.length; at++)
    time[at] = Math.max(-127, Math.min(127, Math.round(offsets[sources[at]] / TIME_STEP)));
  return time;
}

const INTENSITY = new Workspace(Float32Array);

/** Sensors report up to 1, or up to 255, or raw counts. Those have no fixed top, so the scan's brightest set theirs. */
export function fullIntensity(values: Float32Array): number {
  let most = 0;
  for (let at = 0; at < values.length; at++) if (values[at] > most) most = values[at];
  return most <= 1
    ? 1
    : most <= 255
      ? 255
      : Math.max(255, values.slice().sort()[Math.floor(0.99 * values.length)] || 0);
}

function intensityOf(given: Float32Array, sources: Int32Array): Uint8Array {
  const values = INTENSITY.pick(given, sources);
  const full = fullIntensity(values);
  const bytes = new Uint8ClampedArray(values.length);
  for (let at = 0; at < values.length; at++) bytes[at] = (255 * values[at]) / full;
  return new Uint8Array(bytes.buffer);
}
