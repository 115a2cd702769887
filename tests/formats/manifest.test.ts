import { readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { draftFor, saveManifest } from '../../src-formats/layouts/manifest/draft';
import { openRecording, readReference } from '../../src-formats/recordings';
import { headingOf } from '../../src-shared/geometry/pose';
import { folderMaker } from '../support/labels';
import {
  aboutX,
  aboutY,
  aboutZ,
  apply,
  binOf,
  EPOCH,
  eulerOf,
  lines,
  matrixOf,
  padded,
  placeOf,
  put,
  quaternionOf,
  shift,
  textOf,
  times,
  toDegrees,
} from './support/demo';

const newFolder = folderMaker();
const SCAN = binOf([1, 2, 3]);
const STEPS = [...Array(12).keys()];
const timeAt = (step: number) => EPOCH + step / 10;
const poseAt = (step: number) =>
  times(shift(500_000 + step * 1.25, 5_400_000 - step / 4, 0.5), aboutZ(0.5 + step / 100), aboutY(0.02), aboutX(-0.01));
const tum = (step: number) => [timeAt(step), ...placeOf(poseAt(step)), ...quaternionOf(poseAt(step))];
const TUM = lines(STEPS.map(tum));
const table = (header: string, row: (step: number) => unknown[]) => `${header}\n${lines(STEPS.map(row), ',')}`;
const CSV = table('time,x,y,z,roll,pitch,yaw', (step) => [
  timeAt(step),
  ...placeOf(poseAt(step)),
  ...eulerOf(poseAt(step)),
]);

interface Setup {
  poses?: string | Buffer;
  names?: string[];
  times?: string;
  entry?: object;
  manifest?: object;
}

function write({ poses = TUM, names = STEPS.map((step) => padded(step)), times, entry, manifest }: Setup = {}) {
  const folder = join(newFolder(), 'Straße à l’été #2');
  for (const name of names) put(folder, `car/scans/${name}.bin`, SCAN);
  put(folder, 'car/poses.txt', poses);
  if (times) put(folder, 'car/times.txt', times);
  put(folder, 'recording.json', {
    version: 1,
    agents: [{ id: 'car', kind: 'vehicle', scans: 'car/scans', poses: 'car/poses.txt', ...entry }],
    ...manifest,
  });
  return folder;
}

const open = (setup: Setup) => openRecording(write(setup));

async function expectDrive(setup: Setup, { steps = STEPS, start = EPOCH, warnings = [] as string[] } = {}) {
  const recording = await open(setup);
  const { scans } = recording.agents[0];
  expect(scans.map(({ time }) => time)).toEqual(steps.map((step) => expect.closeTo(start + step / 10, 5)));
  expect(scans.map(({ pose }) => apply(matrixOf(pose), [5, 5, 5]))).toEqual(
    steps.map((step) => apply(poseAt(step), [5, 5, 5]).map((value) => expect.closeTo(value, 3))),
  );
  expect(recording.warnings).toEqual(warnings.map((warning) => expect.stringContaining(warning)));
  return scans;
}

describe('poses as people save them', () => {
  const continental = (text: string, separator: string) => text.replace(/[ ,]/g, separator).replaceAll('.', ',');
  const savings: [string, (text: string) => string | Buffer][] = [
    ['nothing changed', (text) => text],
    ['a byte-order mark and CRLF', (text) => `\uFEFF${text.replaceAll('\n', '\r\n')}`],
    ['UTF-16', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
    ['big-endian UTF-16 without a mark', (text) => Buffer.from(text, 'utf16le').swap16()],
    ['tabs', (text) => text.replace(/[ ,]/g, '\t')],
    ['commas and spaces', (text) => text.replace(/[ ,]/g, ', ')],
    ['semicolons and decimal commas', (text) => continental(text, ';')],
    ['spaces and decimal commas', (text) => continental(text, ' ')],
    ['quoted decimal commas', (text) => continental(text, '","').replace(/^.+$/gm, '"$&"')],
    ['a title and blank rows', (text) => `Drive 3, 12 May 2024\n\n${text.replaceAll('\n', '\n\n')}`],
    [
      'a comment in a code page',
      (text) => Buffer.from(`# 5" écart; columns: time x y z then the rest\n${text}`, 'latin1'),
    ],
    ['capitals', (text) => text.toUpperCase()],
    ...[1e3, 1e6, 1e9].map((unit): [string, (text: string) => string] => [
      `${unit} ticks a second`,
      (text) => text.replace(/^\d+(\.\d)?/gm, (time) => (Number(time) * unit).toFixed()),
    ]),
  ];
  it.each(savings)('TUM and CSV read the same with %s', async (_, save) => {
    for (const text of [TUM, CSV]) await expectDrive({ poses: save(text) });
  });

  it.each([
    [
      'w first, in a commented header',
      table('# time,x,y,z,qw,qx,qy,qz', (step) => [...tum(step).slice(0, 4), tum(step)[7], ...tum(step).slice(4, 7)]),
    ],
    ['TUM’s own header', `# timestamp tx ty tz qx qy qz qw\n${TUM}`],
    [
      'rostopic’s names',
      table(
        `%time,field.header.stamp,${[...'xyz'].map((a) => `field.pose.position.${a}`)},${[...'xyzw'].map((a) => `field.pose.orientation.${a}`)}`,
        (step) => [1, ...tum(step)],
      ),
    ],
    [
      'dates, and degrees in the header',
      table('Yaw (deg),Pitch (deg),Roll (deg),Time,X [m],Y [m],Z [m]', (step) => [
        ...eulerOf(poseAt(step)).map(toDegrees).reverse(),
        new Date(EPOCH * 1000 + step * 100).toISOString(),
        ...placeOf(poseAt(step)),
      ]),
    ],
    [
      'units in a row of their own',
      table('time,x,y,z,roll,pitch,yaw\ns,m,m,m,deg,deg,deg', (step) => [
        timeAt(step),
        ...placeOf(poseAt(step)),
        ...eulerOf(poseAt(step)).map(toDegrees),
      ]),
    ],
    ['decimal commas in some columns only', CSV.replaceAll(',', ';').replaceAll(';0.5;', ';0,5;')],
    [
      'seconds and nanoseconds apart, and millimetres',
      table('sec,nanosec,x (mm),y (mm),z (mm),qx,qy,qz,qw', (step) => [
        Math.floor(timeAt(step)),
        (step % 10) * 1e8,
        ...tum(step)
          .slice(1)
          .map((value, i) => (i < 3 ? 1000 * value : value)),
      ]),
    ],
    ['a time and a matrix', lines(STEPS.map((step) => [timeAt(step), ...poseAt(step).flat()]))],
  ])('reads %s', (_, poses) => expectDrive({ poses }).then(() => undefined));

  it('reads angles beyond a turn as degrees, and says so unless told', async () => {
    const poses = table('time,x,y,z,roll,pitch,yaw', (step) => [
      timeAt(step),
      ...placeOf(poseAt(step)),
      ...eulerOf(poseAt(step)).map(toDegrees),
    ]);
    await expectDrive({ poses }, { warnings: ['look like degrees'] });
    await expectDrive({ poses, entry: { angles: 'degrees' } });
  });

  it('scales quaternions that are not unit, and says so', async () => {
    const poses = lines(STEPS.map((step) => tum(step).map((value, i) => (i > 3 ? 2 * value : value))));
    await expectDrive({ poses }, { warnings: ['line 1: the quaternion has length 2.000'] });
  });

  it.each([
    ['', 'poses.txt: has no poses'],
    [TUM.replace('500001.25', 'north'), 'poses.txt, line 2: column 2 is "north", which is not a number'],
    [TUM.replace(String(EPOCH), 'oops').replace('500000', 'north'), 'line 1'],
    [TUM.replace('500001.25 ', ''), 'line 2: has 7 values'],
    [TUM.replace('500000 ', ''), 'line 1: has 7 values'],
    [CSV.replaceAll(',', ';').replace('500001.25', '500,001'), 'line 3: x is "500,001"'],
    [CSV.replace('yaw', 'speed'), 'no column named yaw'],
    [lines(STEPS.map(() => [1, 0, 0, 0, 0, -1, 0, 0, 0, 0, 1, 0])), 'line 1: the matrix mirrors'],
    [lines(STEPS.slice(1).map(tum)), 'has 11 poses for the 12 scans'],
  ])('names the fault (%#)', (poses, message) => expect(open({ poses })).rejects.toThrow(message));
});

describe('scan times', () => {
  const fine = lines([...Array(30).keys()].map((i) => tum(i * 0.47 - 1)));

  it.each([
    ['seconds', (step: number) => timeAt(step).toFixed(1)],
    ['milliseconds', (step: number) => `scan_${EPOCH * 1000 + step * 100}`],
    ['nanoseconds', (step: number) => `lidar2_${EPOCH * 1000 + step * 100}000000_top`],
    ['seconds and nanoseconds', (step: number) => `${timeAt(step).toFixed(1).replace('.', '_')}00000000`],
    ['dates', (step: number) => new Date(EPOCH * 1000 + step * 100).toISOString().replace(/[T:.]/g, '-').slice(0, -1)],
  ])('come from names in %s, with the poses interpolated', (_, name) =>
    expectDrive({ poses: fine, names: STEPS.map(name) }).then(() => undefined),
  );

  it('come from a times file, for names that are not zero-padded', async () => {
    const scans = await expectDrive({
      poses: fine,
      names: STEPS.map(String),
      times: `Time (s)\n${lines(STEPS.map((step) => [timeAt(step)])).replaceAll('.', ',')}`,
    });
    expect(scans[10].source.path).toMatch(/\b10\.bin$/);
  });

  it('fit poses in milliseconds from zero to scans in seconds', async () => {
    const poses = lines([...Array(130).keys()].map((i) => [10 * i, ...tum(i / 10).slice(1)]));
    await expectDrive({ poses, names: STEPS.map((step) => (step / 10).toFixed(2)) }, { start: 0 });
  });

  it('are assumed aloud for KITTI matrices, unless a rate is given', async () => {
    const poses = lines(STEPS.map((step) => poseAt(step).slice(0, 3).flat()));
    await expectDrive({ poses }, { start: 0, warnings: ['10 a second'] });
    await expectDrive({ poses, entry: { rate: 10, timeOffset: 7 } }, { start: 7 });
  });

  it.each([
    (step: number) => `vlp16.${padded(step, 3)}`,
    (step: number) => `${EPOCH}_${padded(step)}`,
    (step: number) => padded(5 * step),
  ])('are not seen in names that only count (%#)', (name) =>
    expect(open({ poses: fine, names: STEPS.map(name) })).rejects.toThrow('whose names are not times'),
  );

  it('may have gaps, and scans in a long gap of the poses are left out', async () => {
    const steps = [0, 1, 2, 30, 60, 61];
    const poses = lines([0, 1, 2, 3, 4, 58, 59, 60, 61].map(tum));
    await expectDrive(
      { poses, names: steps.map((step) => timeAt(step).toFixed(3)) },
      { steps: [0, 1, 2, 60, 61], warnings: ['1 scan, left out'] },
    );
  });

  it('must meet the poses’', () =>
    expect(open({ poses: fine, names: ['5.0', '5.1'] })).rejects.toThrow(
      'has no pose at the time of any scan (5.00 to 5.10 s)',
    ));
});

describe('an agent', () => {
  it('is mounted on what its poses follow', async () => {
    const mounting = { x: 1, z: 2, yaw: Math.PI / 2 };
    const { agents } = await open({ entry: { mounting } });
    expect(apply(matrixOf(agents[0].scans[0].pose), [1, 0, 0])).toEqual(
      apply(poseAt(0), [1, 1, 2]).map((value) => expect.closeTo(value, 5)),
    );
  });

  it('needs one pose only if it is fixed, in a file or in the manifest', async () => {
    const names = STEPS.map((step) => timeAt(step).toFixed(2));
    for (const setup of [
      { poses: '0 3 4 5 0 0 0 1\n', entry: { kind: undefined } },
      { entry: { kind: undefined, poses: undefined, pose: { x: 3, y: 4, z: 5 } } },
    ])
      expect((await open({ names, ...setup })).agents[0]).toMatchObject({
        kind: 'roadside',
        scans: STEPS.map((step) => ({ time: timeAt(step), pose: { x: 3, y: 4, z: 5, qw: 1 } })),
      });
  });

  it('may lack poses only if it is alone', async () => {
    const car = { id: 'car', scans: 'car/scans', rate: 10, mounting: { z: 2 } };
    expect((await open({ manifest: { agents: [car] } })).agents).toMatchObject([
      { odometry: true, scans: STEPS.map(() => ({ pose: { z: 0, qw: 1 } })) },
    ]);
    await expect(open({ manifest: { agents: [car, { ...car, id: 'other' }] } })).rejects.toThrow(
      'agent car has no "poses"',
    );
  });

  it('shares one East-North-Up frame with the others', async () => {
    // At 45° north on WGS 84, a degree is 111,131.8 m of latitude and 78,846.8 m of longitude.
    const mast = {
      id: 'mast',
      scans: 'car/scans',
      rate: 10,
      pose: { latitude: 45.001, longitude: 7.002, altitude: 206 },
    };
    const poses = table('timestamp,lat,lon,alt,roll_deg,pitch_deg,heading_deg', (step) => [
      timeAt(step),
      45,
      7 + step * 1e-5,
      200,
      0,
      5,
      90,
    ]);
    const agents = [{ id: 'car', scans: 'car/scans', poses: 'car/poses.txt' }, mast];
    const [car, fixed] = (await open({ poses, manifest: { agents } })).agents.map(({ scans }) => scans[10]);
    expect(placeOf(matrixOf(car.pose))).toEqual([7.885, 0, 0].map((value) => expect.closeTo(value, 2)));
    expect(headingOf(car.pose)).toBeCloseTo(0, 4);
    expect(matrixOf(car.pose)[2][0]).toBeCloseTo(Math.sin(Math.PI / 36), 4);
    expect(placeOf(matrixOf(fixed.pose))).toEqual([157.69, 111.14, 6].map((value) => expect.closeTo(value, 1)));
    expect(fixed.time).toBe(car.time);
  });

  it('is found among stray files, through backslashes and in another letter case', async () => {
    const folder = write({ entry: { scans: 'CAR\\Scans\\' } });
    for (const name of ['.DS_Store', '._000001.bin', 'Thumbs.db', 'notes.txt', 'old/1.bin'])
      put(folder, `car/scans/${name}`, 'x');
    renameSync(join(folder, 'car/scans/000003.bin'), join(folder, 'car/scans/000003.BIN'));
    expect(await openRecording(folder)).toMatchObject({
      name: 'Straße à l’été #2',
      warnings: [],
      agents: [{ scans: { length: 12 } }],
    });
  });
});

describe('recording.json', () => {
  it.each([
    [{ entry: { scans: 'gone' } }, /gone: no such file or folder/],
    [{ entry: { scans: 'car' } }, /car: has no scans/],
    [{ entry: { poses: undefined, kind: 'roadside' } }, /agent car has no "poses"/],
    [{ entry: { kind: 'boat' } }, /recording.json, agents\[0\].kind: .*"vehicle"/],
    [{ entry: { id: undefined } }, /agents\[0\].id: is missing/],
    [{ manifest: { version: 2 } }, /only version 1/],
    [{ manifest: { agents: [] } }, /lists no agent/],
  ])('names the fault (%#)', (setup, message) => expect(open(setup)).rejects.toThrow(message));

  it('refuses deep nesting, and warns of a misspelt key', async () => {
    await expect(openRecording(put(newFolder(), 'recording.json', '['.repeat(1e5)))).rejects.toThrow(
      'nested more than 100 deep',
    );
    await expectDrive({ entry: { timeoffset: 1 } }, { warnings: ['agents[0].timeoffset'] });
  });

  it('takes null as left out', () =>
    expectDrive({ entry: { body: null, timeOffset: null }, manifest: { name: null } }).then(() => undefined));

  it('opens without its reference, which is read apart', async () => {
    const region = [{ agent: 'car', range: 30 }];
    const folder = write({ manifest: { reference: { labels: 'labels.csv', region } } });
    await openRecording(folder);
    await expect(readReference(folder)).rejects.toThrow('labels.csv: no such file');
    put(folder, 'labels.csv', `time,track,class,x,y,z,length,width,height,yaw\n${EPOCH},7,car,1,2,3,4,2,1.5,0\n`);
    expect(await readReference(folder)).toMatchObject({ region, tracks: [{ id: '7' }] });
  });

  it('is saved from a draft with relative paths, its unknown keys and a backup', async () => {
    const folder = write({ entry: { serial: 'A1' }, manifest: { notes: 'rain' } });
    const before = textOf(folder, 'recording.json');
    const { file = '', manifest } = await draftFor(folder);
    expect(manifest.agents[0].scans).toBe(join(folder, 'car/scans'));
    await saveManifest({ ...manifest, name: 'new' }, file);
    expect(JSON.parse(readFileSync(file, 'utf8'))).toEqual({ ...JSON.parse(before), name: 'new' });
    expect(textOf(`${file}.bak`)).toBe(before);
  });
});
