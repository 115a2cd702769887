import { join } from 'node:path';
import { expect, it } from 'vitest';
import { cloudOn, poseOn, writeDb3, writeMcap } from '../formats/support/bags';
import { makeDemo, textOf } from '../formats/support/demo';
import { cliJson } from '../support/cli';
import { folderMaker } from '../support/labels';

const newFolder = folderMaker();

it('generates the same labels from either kind of bag, with its topic chosen in the path', async () => {
  const cwd = newFolder();
  const { roadside } = await makeDemo(join(cwd, 'demo'), 2);
  const messages = roadside.flatMap((scan) => [
    cloudOn('/points', 'lidar', scan),
    cloudOn('/thinned', 'lidar', { ...scan, xyz: scan.xyz.subarray(0, 30) }),
    poseOn('/odom', 'map', 'lidar', scan.time, scan.pose),
  ]);
  const labels = [];
  for (const [i, bag] of [
    writeDb3(cwd, 'a.db3', messages),
    await writeMcap(cwd, 'a.mcap', messages, { compression: 'zstd' }),
  ].entries()) {
    await cliJson(['run', `${bag}#/points`, '--project', `${i}.gridtruth`, '--threads', '2'], { cwd });
    await cliJson(['export', `${i}.gridtruth`, '--format', 'csv', '--out', `${i}.csv`], { cwd });
    labels.push(textOf(cwd, `${i}.csv`));
  }
  expect(labels[0]).toContain(',dynamic,');
  expect(labels[1]).toBe(labels[0]);
});
