import { readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { draftFor, saveManifest } from '../../src-formats/layouts/manifest/draft';
import { openRecording, readReference } from '../../src-formats/recordings';
import { headingOf } from '../../src-shared/geometry/pose';
import { apply, EPOCH, matrixOf, placeOf, put, textOf } from './support/demo';
import { newFolder, STEPS, timeAt, poseAt, table, write, open, expectDrive } from './support/drive';

describe('an agent', () => {
  it('is mounted on what its poses follow', async () => {
    const mounting = { x: 1, z: 2, yaw: Math.PI / 2 };
    const { agents } = await open({ entry: { mounting } });
    expect(apply(matrixOf(agents[0].scans[0].pose), [1, 0, 0])).toEqual(
      apply(poseAt(0), [1, 1, 2]).map((value) => expect.closeTo(value, 5)),
    );
  });

  it('may list LiDARs, each with its own mounting and times, and has its body where the poses are', async () => {
    const lidars = [
      { id: 'front', scans: 'car/scans', mounting: { x: 2, yaw: Math.PI / 2 } },
      { id: 'rear', scans: 'car/scans', mounting: { x: -1, z: 1 }, timeOffset: 0.05 },
    ];
    const folder = write({
      entry: { scans: undefined, lidars, timeOffset: 10, body: { length: 4, width: 2, height: 1.5, x: 1 } },
    });
    const [{ scans, body, lidarId, otherLidars: [rear] = [] }] = (await openRecording(folder)).agents;
    const near = (values: number[]) => values.map((value) => expect.closeTo(value, 4));
    expect([lidarId, rear.id, rear.scans.length]).toEqual(['front', 'rear', 12]);
    expect([scans[3].time, ...placeOf(matrixOf(scans[3].pose))]).toEqual(
      near([timeAt(103), ...apply(poseAt(3), [2, 0, 0])]),
    );
    expect([rear.scans[3].time, ...placeOf(matrixOf(rear.scans[3].pose))]).toEqual(
      near([timeAt(103.5), ...apply(poseAt(3.5), [-1, 0, 1])]),
    );
    expect([body?.x, body?.y, body?.yaw]).toEqual(near([0, 1, -Math.PI / 2]));
    expect((await draftFor(folder)).manifest.agents[0].lidars?.[1].scans).toBe(join(folder, 'car/scans'));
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
    [{ entry: { scans: undefined } }, /has neither "scans" nor "lidars"/],
    [{ entry: { lidars: [{ id: 'a', scans: 'car/scans' }] } }, /has both "lidars" and "scans"/],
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
    await expectDrive({ entry: { mounting: { heading: 1 } } }, { warnings: ['agents[0].mounting.heading'] });
    await expectDrive(
      { manifest: { reference: { labels: 'a.csv', regions: [] } } },
      { warnings: ['reference.regions'] },
    );
  });

  it.each([
    ['{\n"name": "North",\n"version": NaN,\n"agents": []\n}', 3],
    ['// Our drive\n{ "agents": [] }', 1],
    ['{\n"agents": [],\n}', 3],
  ])('names the line that is not JSON (%#)', (text, line) =>
    expect(openRecording(put(newFolder(), 'recording.json', text))).rejects.toThrow(`line ${line}: is not valid JSON`),
  );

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
