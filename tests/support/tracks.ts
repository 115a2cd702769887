import type { Box, Track } from '../../src-shared/model/labels';

export const framesOf = (count: number, start = 0) =>
  Array.from({ length: count }, (_, i) => ({ time: start + i / 10 }));

export const carBox = (time: number, rest: Partial<Box> = {}): Box => ({
  ...{ time, x: 0, y: 0, z: 0.8, length: 4, width: 2, height: 1.6, yaw: 0, vx: 0, vy: 0 },
  ...rest,
});

/** A car that drives along +x at 10 m/s, through frames `first` to `last` of a 10 Hz recording. */
export function drivingCar(id: string, first: number, last: number, rest: Partial<Box> = {}): Track {
  const boxes = framesOf(last + 1)
    .slice(first)
    .map(({ time }) => carBox(time, { x: 10 * time, vx: 10, points: 50, ...rest }));
  return { id, class: 'car', motion: 'dynamic', boxes };
}
