import { expect, test } from 'vitest';
import { label, scratchFolder, simulatedCase } from '../../bench/labelling';
import { eachFilterSpan } from '../../src-worker/method/dynamics/stage';
import { STREET } from '../support/street';

test('the labels do not depend on the number of threads', async () => {
  const recording = await simulatedCase(STREET);
  const [alone, shared] = [
    await label(recording, {}, scratchFolder(), 1),
    await label(recording, {}, scratchFolder(), 3),
  ];
  expect(alone.tracks.length).toBeGreaterThan(3);
  expect(shared.tracks).toEqual(alone.tracks);
});

test('nor do they where the recording has several spans', async () => {
  const sparse = await simulatedCase({
    ...STREET,
    duration: 2,
    agents: [{ id: 'ego', lidar: { range: 25, beams: 24, columns: 360 } }],
  });
  const [{ scans, ...agent }] = sparse.agents;
  const toAndFro = [...scans, ...scans.toReversed()];
  const played = Array.from({ length: 340 }, (_, k) => ({ ...toAndFro[k % toAndFro.length], time: k / 10 }));
  const runOn = (threads) =>
    label({ ...sparse, agents: [{ ...agent, scans: played }] }, { range: 40 }, scratchFolder(), threads);
  const [alone, shared] = [await runOn(1), await runOn(2)];

  expect(eachFilterSpan(shared.plan)).toHaveLength(3);
  expect(alone.tracks.length).toBeGreaterThan(1);
  expect(shared.tracks).toEqual(alone.tracks);
});
