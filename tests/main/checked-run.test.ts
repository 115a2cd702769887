import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { openRecording } from '../../src-formats/recordings';
import { withEngine } from '../../src-main/jobs/engine';
import { runRecording } from '../../src-main/jobs/generate';
import { watchingSurveys } from '../../src-main/jobs/surveys';
import { Project } from '../../src-main/project/project';
import type { Progress } from '../../src-shared/model/run';
import { cloudOn, transformOn, writeDb3 } from '../formats/support/bags';
import {
  aboutX,
  aboutZ,
  binOf,
  EPOCH,
  inverse,
  lines,
  makeDemo,
  movedBy,
  padded,
  placeOf,
  put,
  quaternionOf,
  shift,
  times,
  type DemoScan,
  type Matrix,
} from '../formats/support/demo';
import { cliJson, runCli } from '../support/cli';
import { folderMaker } from '../support/labels';

const cwd = folderMaker()();
const QUICK = ['range=30', 'estimator=none', 'tracking=false'];
let drive: DemoScan[];

beforeAll(async () => void ([drive] = (await makeDemo(join(cwd, 'demo'), 1.6)).cars));

function save(name: string, entry: object, poseOf: (scan: DemoScan, i: number) => Matrix = ({ pose }) => pose) {
  const poses = drive.map((scan, i) => [scan.time, ...placeOf(poseOf(scan, i)), ...quaternionOf(poseOf(scan, i))]);
  put(cwd, `${name}/poses.txt`, lines(poses));
  return put(cwd, `${name}/recording.json`, { agents: [{ id: 'car', poses: 'poses.txt', ...entry }] });
}

function saveScans(folder: string, pointsOf: (scan: DemoScan) => ArrayLike<number> = ({ xyz }) => xyz) {
  drive.forEach((scan, i) => put(cwd, `${folder}/${padded(i)}.bin`, binOf(pointsOf(scan))));
  return join(cwd, folder);
}

it('refuses input that cannot be right; forced, it keeps every warning of inspect, and the run’s own', async () => {
  save('inverted', { scans: saveScans('inverted/scans', ({ xyz }) => movedBy(aboutX(Math.PI), xyz)) });
  const refused = await runCli(['run', 'inverted', '--project', 'out/inverted.gridtruth'], { cwd });
  expect(refused).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/inverted: car's scans are upside down.*"mounting".*--force/),
  });
  expect(existsSync(join(cwd, 'out/inverted.gridtruth'))).toBe(false);

  const { warnings } = await cliJson(['inspect', 'inverted'], { cwd });
  const { stdout } = await runCli(
    ['batch', 'inverted', '--out', 'out', '--force', ...QUICK.flatMap((set) => ['--set', set])],
    { cwd },
  );
  const { alarms, warnings: kept } = await Project.read(join(cwd, 'out/inverted.gridtruth'), (project) =>
    project.info(),
  );
  expect(alarms).toEqual([...warnings, expect.stringMatching(/ground of car was found .* above the sensor/)]);
  expect(kept).toEqual(alarms);
  for (const alarm of alarms) expect(stdout).toContain(alarm);
});

it('warns of a blurred map where poses are poor in a way that no check knows, and of none where they are good', async () => {
  const scans = saveScans('scans');
  const alarmsOf = (recording: string) =>
    withEngine(1, async (engine) => {
      const request = {
        recording,
        project: `${recording}.gridtruth`,
        assignments: [...QUICK, 'refinePoses=false', 'freeRun=3'],
      };
      return (await runRecording(engine, request, {})).alarms;
    });
  expect(await alarmsOf(save('good', { scans }))).toEqual([]);
  const turning = save('poor', { scans }, ({ pose }, i) => times(pose, aboutZ(i / 5)));
  expect(await alarmsOf(turning)).toEqual([expect.stringContaining('The static map is blurred')]);
});

it('casts each LiDAR’s rays from its own place, and shows them all as one agent', async () => {
  const mounting = times(shift(-1.5, 0.5, 0.2), aboutZ(3), aboutX(0.4));
  const half = (side: number, { xyz }: DemoScan) => [...xyz].filter((_, i) => side * xyz[i - (i % 3)] > 0);
  const lidars = [
    { id: 'front', scans: saveScans('two/front', (scan) => half(1, scan)) },
    {
      id: 'rear',
      scans: saveScans('two/rear', (scan) => movedBy(inverse(mounting), half(-1, scan))),
      mounting: { x: -1.5, y: 0.5, z: 0.2, roll: 0.4, yaw: 3 },
    },
  ];
  const [recording, path] = [
    save('two', { lidars, body: { length: 4.5, width: 1.8, height: 1.5 } }),
    join(cwd, 'two.gridtruth'),
  ];
  await withEngine(1, async (engine) => {
    const { warnings, run } = await runRecording(
      engine,
      { recording, project: path, assignments: [...QUICK, 'refinePoses=false'] },
      {},
    );
    expect([warnings, run?.offsets.length]).toEqual([[], 1]);
    await Project.read(path, async (project) => {
      const { frames = [], placements: [front, rear] = [] } = project.index ?? {};
      expect(frames.map(({ scans }) => scans.length)).toEqual(drive.map(() => 2));
      const arm = placeOf(times(drive[0].pose, mounting)).map((value, axis) => value - placeOf(drive[0].pose)[axis]);
      expect([rear[0].x - front[0].x, rear[0].y - front[0].y]).toEqual(
        arm.slice(0, 2).map((value) => expect.closeTo(value, 5)),
      );
      const { xyz, agent } = await project.scene(engine).ask('points', { first: 0, last: 0, limit: 1e5 });
      const [along, across] = [drive[0].pose[0][0], drive[0].pose[1][0]];
      const behind = [...agent].filter((_, i) => xyz[3 * i] * along + xyz[3 * i + 1] * across < 0).length;
      expect([new Set(agent), behind > agent.length / 4]).toEqual([new Set([0]), true]);
    });
  });
});

it('surveys a large bag on a thread, with progress, and stops when told to', async () => {
  const clouds = Array.from({ length: 50 }, (_, i) =>
    cloudOn('/points', 'lidar', { time: EPOCH + i / 10, xyz: drive[0].xyz }),
  );
  const path = writeDb3(cwd, 'large.db3', [
    transformOn('/tf_static', 'map', 'lidar', EPOCH, shift(0, 0, 2)),
    ...clouds,
  ]);
  const stop = new AbortController();
  const stopped = watchingSurveys({ signal: stop.signal, onProgress: () => stop.abort(new Error('Enough.')) }, () =>
    openRecording(path),
  );
  await expect(stopped).rejects.toThrow('Enough.');

  const reports: Progress[] = [];
  const { agents } = await watchingSurveys({ onProgress: (progress) => reports.push(progress) }, () =>
    openRecording(path),
  );
  expect(agents[0].scans).toHaveLength(50);
  expect([reports.length > 10, reports.at(-1)]).toEqual([true, { stage: 'Reading large.db3', fraction: 1 }]);
});
