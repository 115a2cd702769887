import { writeFileSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { readCloud } from '../../src-formats/clouds';
import { fromLocal } from '../../src-shared/geometry/planar';
import { compose, IDENTITY, interpolatePose, invert, transformPoint } from '../../src-shared/geometry/pose';
import type { Agent } from '../../src-shared/model/recording';
import type { Settings } from '../../src-shared/model/settings';
import { Random } from '../../src-shared/random';
import { onMotions, trackSensor } from '../../src-worker/method/odometry/odometry';
import { robustRigidFit } from '../../src-worker/method/odometry/rigid-fit';
import { spansOf } from '../../src-worker/method/units';
import { junction } from '../../src-worker/simulator';
import { folderMaker } from '../support/labels';
import { odometryErrors } from '../support/odometry-errors';
import { scenarioPlan } from '../support/scenario-plan';
import { block } from '../support/street';

const newFolder = folderMaker();

async function locate(agent: Agent, odometry: Settings['odometry'] = 'registration', spanSize = 80) {
  const blind = { ...agent, scans: agent.scans.map((scan) => ({ ...scan, pose: IDENTITY })) };
  const cloudAt = (scan) =>
    readCloud(agent.scans[scan].source).then(
      (cloud) => (cloud.count ? cloud : undefined),
      () => undefined,
    );
  const steps = [];
  for (const span of spansOf(agent.scans.length, spanSize))
    steps.push(...(await trackSensor(blind, span, odometry, cloudAt)));
  const located = onMotions(blind, steps);
  const [truth, poses] = [agent, located.agent].map(({ scans }) => scans.map(({ pose }) => pose));
  return { ...located, poses, step: odometryErrors(truth, poses, 0), drift: odometryErrors(truth, poses, 10) };
}

describe('in traffic', () => {
  let turning: Agent, waiting: Agent, passing: Agent;
  const only = (agent: Agent, kept: (i: number) => boolean) => ({
    ...agent,
    scans: agent.scans.filter((_, i) => kept(i)),
  });
  beforeAll(async () => {
    const agents = ['turning-car', 'waiting-car', 'leaving-car'].map((id) => ({
      id,
      lidar: { columns: 600, range: 60 },
    }));
    [turning, waiting, passing] = (await scenarioPlan(newFolder(), { ...junction({ duration: 3.5 }), agents })).agents;
  });

  test('registration follows a turn to within 2 %, across the seams of its spans', async () => {
    const { step, drift, poses, warnings } = await locate(turning, 'registration', 12);
    expect(poses[0]).toEqual(IDENTITY);
    expect(step.shift).toBeLessThan(0.02);
    expect(drift.shift).toBeLessThan(0.01);
    expect(drift.turn).toBeLessThan(0.02);
    expect(warnings).toEqual([]);
  });

  test("flow alone beats the thesis's 16 % and 0.16° a metre", async () => {
    const { step } = await locate(
      only(turning, (i) => i >= 15),
      'flow',
    );
    expect(step.shift).toBeLessThan(0.16);
    expect(step.turn).toBeLessThan(0.16);
  });

  test('a vehicle that waits stays put while a bus passes', async () => {
    const { poses } = await locate(only(waiting, (i) => i < 20));
    expect(Math.max(...poses.map(({ x, y, z }) => Math.hypot(x, y, z)))).toBeLessThan(0.03);
  });

  test('it starts at speed with scans 2.7 m apart, and bridges a gap in a turn', async () => {
    expect((await locate(only(passing, (i) => i % 3 === 0))).drift.shift).toBeLessThan(0.02);
    expect((await locate(only(turning, (i) => i < 17 || i > 25))).drift.shift).toBeLessThan(0.02);
  });

  test('sweeps with a time for each point are corrected, and the poses do not swing', async () => {
    const scans = [];
    for (const [i, scan] of turning.scans.slice(0, -1).entries()) {
      const { count, xyz } = await readCloud(scan.source);
      const motion = compose(invert(scan.pose), turning.scans[i + 1].pose);
      const points = new Float32Array(4 * count);
      for (let k = 0; k < count; k++) {
        const then = invert(interpolatePose(IDENTITY, motion, k / count));
        points.set([...transformPoint(then, [xyz[3 * k], xyz[3 * k + 1], xyz[3 * k + 2]]), (0.1 * k) / count], 4 * k);
      }
      const header = `FIELDS x y z time\nSIZE 4 4 4 4\nTYPE F F F F\nWIDTH ${count}\nHEIGHT 1\nPOINTS ${count}\nDATA binary\n`;
      const path = `${scan.source.path}.pcd`;
      writeFileSync(path, Buffer.concat([Buffer.from(header), Buffer.from(points.buffer)]));
      scans.push({ ...scan, source: { path } });
    }
    expect((await readCloud(scans[0].source)).timeOffsets).toBeDefined();
    const { step, warnings } = await locate({ ...turning, scans });
    expect(step.shift).toBeLessThan(0.02);
    expect(warnings).toEqual([]);
  });

  test('scans whose times hide a gap are named', async () => {
    const { scans } = only(passing, (i) => i < 8 && i !== 5);
    const { warnings } = await locate({ ...passing, scans: scans.map((scan, i) => ({ ...scan, time: 0.1 * i })) });
    expect(warnings).toEqual([expect.stringMatching(/jumps as no vehicle can .* first .*000006/)]);
  });

  test('damaged scans are bridged and named, and a lone scan stays at the origin', async () => {
    const short = only(passing, (i) => i < 16);
    writeFileSync(short.scans[7].source.path, 'not a cloud');
    writeFileSync(short.scans[8].source.path, '');
    const { drift, warnings } = await locate(short);
    expect(drift.shift).toBeLessThan(0.02);
    expect(warnings).toEqual([expect.stringContaining(`2 of 16 scans, first ${short.scans[7].source.path}`)]);
    expect(await locate(only(passing, (i) => i === 0))).toMatchObject({ poses: [IDENTITY], warnings: [] });
  });
});

test.each([
  ['walls', 'registration', [block(0, 7, 400, 1, 5), block(0, -3, 400, 1, 5)]],
  ['walls', 'flow', [block(0, 7, 400, 1, 5), block(0, -3, 400, 1, 5)]],
  ['a hedge', 'registration', [{ ...block(0, 7, 400, 1, 2), kind: 'hedge' }]],
] as const)('along nothing but %s, %s warns of too little structure', async (_, method, scenery) => {
  const { agents } = await scenarioPlan(newFolder(), {
    name: 'plain',
    duration: 0.3,
    scenery: [...scenery],
    // prettier-ignore
    roadUsers: [{ id: 'ego', class: 'car', place: { path: [[0, 0], [50, 0]], speed: 10 } }],
    agents: [{ id: 'ego' }],
  });
  const { warnings } = await locate(agents[0], method);
  expect(warnings).toEqual([expect.stringContaining('too little structure to go by in 2 of 3 scans')]);
});

test('the rigid fit is not drawn off by a third of the pairs moving together', () => {
  const [random, motion] = [new Random(2), { x: 0.4, y: -0.1, yaw: 0.03 }];
  const pairs = Array.from({ length: 300 }, (_, i) => {
    const from = { x: 40 * random.uniform() - 20, y: 40 * random.uniform() - 20 };
    const { x, y } = fromLocal(motion, from);
    return { from, to: { x: x + 0.02 * random.normal() + (i % 3 === 0 ? 0.8 : 0), y: y + 0.02 * random.normal() } };
  });
  const fitted = robustRigidFit(pairs);
  expect(Math.hypot(fitted.x - motion.x, fitted.y - motion.y)).toBeLessThan(0.01);
  expect(fitted.yaw).toBeCloseTo(motion.yaw, 3);
});
