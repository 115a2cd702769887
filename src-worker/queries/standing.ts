/** A tracker looks for motion, and slides off what stands. These checks rest on the returns alone. */
import { agreeingWith, INSTANT, type Ticks } from '../../src-shared/edits/boxes';
import { STANDING } from '../../src-shared/edits/motion';
import { distance } from '../../src-shared/geometry/planar';
import type { Box } from '../../src-shared/model/labels';
import type { ScenePoints } from '../../src-shared/model/scene';

/** The returns in and just around a box at its time, in its own frame. */
export type ReturnsIn = (box: Box) => Promise<ScenePoints>;

/** Metres: the side of the cubes by which returns are compared. About the error of a followed box. */
const VOXEL = 0.3;
/** Seconds after the tracker leaves a place in which staying is weighed against following it. */
const TRIAL = 1;
/** The object has left if following it matches this many times the returns that staying does. */
const LEAVING = 1.5;
/** A standing object is seen if this share of the voxels in its box held returns before. */
const FAMILIAR = 0.5;
/** Seconds that a standing object may be hidden, as by a passing truck. */
const MAX_HIDDEN = 2;

/** The voxels of a box that hold returns above the ground. */
async function shapeIn(box: Box, returnsIn: ReturnsIn): Promise<Set<string>> {
  const { xyz, height } = await returnsIn(box);
  const raised = [...height.keys()].filter((i) => height[i] > 0);
  return new Set(raised.map((i) => [0, 1, 2].map((axis) => Math.floor(xyz[3 * i + axis] / VOXEL)).join()));
}

const common = (a: Set<string>, b: Set<string>): number => [...a].filter((voxel) => b.has(voxel)).length;

const atRest = (box: Box, time: number): Box => ({ ...box, time, vx: 0, vy: 0 });

/** Whether what was in `last` went on with the boxes `onward`, rather than staying behind. */
async function hasLeft(last: Box, onward: Box[], returnsIn: ReturnsIn): Promise<boolean> {
  const shape = await shapeIn(last, returnsIn);
  let [following, staying] = [0, 0];
  for (const box of onward.filter(({ time }) => Math.abs(time - onward[0].time) < TRIAL)) {
    following += common(shape, await shapeIn(box, returnsIn));
    staying += common(shape, await shapeIn(atRest(last, box.time), returnsIn));
  }
  return following > LEAVING * staying;
}

/** The box at rest in each of the frames, which lead away from it, up to the last in which its object is seen. */
async function whileSeen(box: Box, frames: Ticks, returnsIn: ReturnsIn): Promise<Box[]> {
  const known = await shapeIn(atRest(box, box.time), returnsIn);
  let [count, lastSeen] = [0, box.time];
  for (const [i, { time }] of frames.entries()) {
    if (Math.abs(time - lastSeen) > MAX_HIDDEN) break;
    const shape = await shapeIn(atRest(box, time), returnsIn);
    if (shape.size === 0 || common(shape, known) < FAMILIAR * shape.size) continue;
    for (const voxel of shape) known.add(voxel);
    [count, lastSeen] = [i + 1, time];
  }
  return frames.slice(0, count).map(({ time }) => atRest(box, time));
}

/**
 * What becomes of the object in `box`, forward or backward in time, nearest first. `followed` is what a tracker made of
 * it. It is believed only if the object's returns go with it; otherwise the box stands as it is. None is reversed.
 */
export async function checkedAgainstReturns(
  box: Box,
  followed: Box[],
  direction: 1 | -1,
  frames: Ticks,
  returnsIn: ReturnsIn,
): Promise<Box[]> {
  const ahead = <T extends { time: number }>(items: readonly T[]): T[] =>
    items.filter(({ time }) => (time - box.time) * direction > INSTANT).sort((a, b) => (a.time - b.time) * direction);
  const path = agreeingWith([box, ...ahead(followed)], 0);
  const away = path.findIndex((other) => distance(other, box) >= STANDING.radius);
  if (away > 0 && (await hasLeft(path[away - 1], path.slice(away), returnsIn))) return path.slice(1);
  const remaining = ahead(frames);
  const still = await whileSeen(box, remaining, returnsIn);
  // For a moment, even a moving object overlaps its old place.
  const stands =
    still.length === remaining.length || still.some(({ time }) => Math.abs(time - box.time) >= STANDING.duration);
  return stands ? still : path.slice(1, away < 0 ? undefined : away);
}
