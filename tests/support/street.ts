import type { Scenario, Scenery } from '../../src-worker/simulator';

export const block = (x: number, y: number, length: number, width: number, height: number): Scenery => ({
  kind: 'solid',
  ...{ x, y, length, width, height, yaw: 0 },
});

/** Three road users pass a standing vehicle at the origin, between two rows of houses. */
export const STREET: Scenario = {
  name: 'street',
  duration: 3,
  scenery: [block(0, 16, 50, 4, 6), block(0, -16, 50, 4, 6)],
  // prettier-ignore
  roadUsers: [
    { id: 'car', class: 'car', place: { path: [[-16, 6], [30, 6]], speed: 10 } },
    { id: 'cyclist', class: 'cyclist', place: { path: [[12, -4], [0, -8]], speed: 4.5 } },
    { id: 'walker', class: 'pedestrian', place: { path: [[-8, -6], [-8, 6]], speed: 1.5 } },
    { id: 'parked', class: 'car', place: { x: -4, y: -11, yaw: 0 } },
    { id: 'ego', class: 'car', place: { x: 0, y: 0, yaw: 0 } },
  ],
  agents: [{ id: 'ego', lidar: { range: 40 } }],
};
