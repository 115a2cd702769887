import { expect, test } from 'vitest';
import { frameSourceOf } from '../../src-worker/method/detection/frame-source';
import { FrameStore } from '../../src-worker/method/tracking/frame-store';
import { seedsOf, startOf } from '../../src-worker/method/tracking/seeds';
import { folderMaker } from '../support/labels';
import { scenarioPlan } from '../support/scenario-plan';
import { STREET } from '../support/street';

const newFolder = folderMaker();

test('a seed is started where its object is, at any rate of scans', async () => {
  const agents = [{ id: 'ego', lidar: { range: 25, beams: 24, columns: 360, rate: 40 } }];
  const plan = await scenarioPlan(newFolder(), { ...STREET, duration: 1.4, agents }, { estimator: 'none', range: 25 });
  const store = new FrameStore(frameSourceOf(plan));
  const [seed] = await seedsOf(store, { first: 28, last: 28 });
  const { state } = await startOf(store, seed);
  expect(Math.hypot(state.x - seed.cluster.x, state.y - seed.cluster.y)).toBeLessThan(1.5);
});
