import { rmSync, statSync, truncateSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { label, scratchFolder, simulatedCase, WORKER_FILE } from '../../bench/labelling';
import { DEFAULT_SETTINGS } from '../../src-shared/model/settings';
import { SiblingChannel, siblingPorts } from '../../src-worker/cache/siblings';
import { packPlan } from '../../src-worker/packed-plan';
import { artifactPath } from '../../src-worker/plan';
import { createPool, stopPool } from '../../src-worker/threads';
import { planFor } from '../support/scenario-plan';
import { STREET } from '../support/street';

test('what one thread has made, another has without reading it', async () => {
  const { agents } = await simulatedCase({ ...STREET, duration: 0.7 });
  const plan = await planFor({ agents, settings: DEFAULT_SETTINGS, cacheFolder: scratchFolder() });
  const pool = createPool(WORKER_FILE, 2);
  onTestFinished(() => stopPool(pool));
  // Two tasks that are given together go to a thread each.
  const summarise = (...spans) =>
    Promise.all(
      spans.map(([first, last]) => pool.exec('run', ['summariseScans', packPlan(plan), [0, { first, last }]])),
    );

  await summarise([0, 0], [0, 0]);
  const [made, madeBeside] = await summarise([1, 2], [3, 4]);
  rmSync(plan.cacheFolder, { recursive: true });
  for (const { source } of agents[0].scans) truncateSync(source.path);
  const [[fourth, unmade], [second]] = await summarise([4, 5], [2, 2]);
  expect([second, fourth]).toEqual([made[1], madeBeside[1]]);
  expect([second, fourth, unmade].map(({ warning }) => warning !== undefined)).toEqual([false, false, true]);
});

test('each thread hears once from every other, and goes on when one has ended', () => {
  const ports = siblingPorts(4);
  onTestFinished(() => ports.flat().forEach((port) => port.close()));
  ports.pop().forEach((port) => port.close());
  const heard = ports.map(() => []);
  const channels = ports.map((own, k) => new SiblingChannel(own, ({ file }) => heard[k].push(file)));
  channels.forEach((channel, k) => channel.send({ file: 'abc'[k], value: {}, size: 1 }));
  channels.forEach((channel) => channel.poll());
  expect(heard.map((files) => files.sort().join(''))).toEqual(['bc', 'ac', 'ab']);
});

test('the labels do not depend on the number of threads', async () => {
  const recording = await simulatedCase(STREET);
  const [alone, shared] = [
    await label(recording, {}, scratchFolder(), 1),
    await label(recording, {}, scratchFolder(), 3),
  ];
  expect(alone.tracks.length).toBeGreaterThan(3);
  expect(shared.tracks).toEqual(alone.tracks);
});

test('nor do they where the scans exceed the memory, and the tracker starts before all are clustered', async () => {
  const scanned = (duration, lidar) => simulatedCase({ ...STREET, duration, agents: [{ id: 'ego', lidar }] });
  const sparse = await scanned(2, { range: 25, beams: 24, columns: 360 });
  // Threads judge a recording's size by the scans that they meet.
  const [dense] = (await scanned(0.1, { range: 40, beams: 256, columns: 2500 })).agents[0].scans;
  const [{ scans, ...agent }] = sparse.agents;
  const toAndFro = [...scans, ...scans.toReversed()];
  const played = Array.from({ length: 600 }, (_, k) => ({
    ...(k < 12 ? dense : toAndFro[k % toAndFro.length]),
    time: k / 10,
  }));
  const long = { ...sparse, agents: [{ ...agent, scans: played }] };
  const runOn = (threads) => label(long, { range: 40 }, scratchFolder(), threads);
  const [alone, shared] = [await runOn(1), await runOn(2)];

  expect(played.length * statSync(artifactPath(shared.plan, 'scans0', 0)).size).toBeGreaterThan(135 * 2 ** 20);
  expect(alone.tracks.length).toBeGreaterThan(1);
  expect(shared.tracks).toEqual(alone.tracks);
});
