import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readLabels } from '../../src-formats/labels';
import { formatCsv } from '../../src-formats/labels/csv';
import { fileNameOf, type ExportFormat, type ExportRequest } from '../../src-shared/api/export';
import { wrapAngle } from '../../src-shared/geometry/planar';
import { poseFromEuler } from '../../src-shared/geometry/pose';
import type { Track } from '../../src-shared/model/labels';
import { exportFrom, projectWith } from '../support/exports';
import { agentOf, folderMaker, trackOf } from '../support/labels';
import { readMcap } from '../support/mcap';

const newFolder = folderMaker();
const [T, EAST, NORTH] = [1_700_000_000, 691_000, 5_334_000];
const READABLE: ExportFormat[] = ['csv', 'openlabel', 'kitti-tracking', 'nuscenes', 'sustech'];
const near = (values: number[], digits = 5) => values.map((value) => expect.closeTo(value, digits));
const json = (...path: string[]) => JSON.parse(readFileSync(join(...path), 'utf8'));

// The first faces north. The second faces east, and scans between the first's times.
const agents = [
  agentOf(
    'north',
    [0, 0.1, 0.2].map((t) => [T + t, EAST, NORTH + 10 * t, 502, Math.PI / 2]),
  ),
  agentOf(
    'east',
    [0.05, 0.15].map((t) => [T + t, EAST, NORTH, 505, 0]),
  ),
];

/** 10.123 m ahead of `north`, 3 m to its left and 2 m below at its bottom; pointing 30° to its left. */
const VAN = trackOf(
  '7',
  [
    {
      time: T,
      x: EAST - 3,
      y: NORTH + 10.123,
      z: 501,
      length: 5,
      width: 2.2,
      height: 2,
      yaw: (2 * Math.PI) / 3,
      vx: -1,
      vy: 2,
    },
  ],
  { class: 'van' },
);

async function exported(
  tracks: Track[],
  request: Omit<ExportRequest, 'path'>,
  rest: Partial<Parameters<typeof projectWith>[1]> = {},
) {
  const folder = newFolder();
  const [project, path] = [projectWith(folder, { agents, tracks, ...rest }), join(folder, 'out')];
  return { folder, project, path, summary: await exportFrom(project, { ...request, path }) };
}

describe('one van at UTM coordinates, against what was worked out by hand', () => {
  test('CSV, in the world and in a sensor’s frame', async () => {
    const lineOf = async (frame?: string) =>
      readFileSync((await exported([VAN], { format: 'csv', frame })).path, 'utf8').split('\n')[1];
    expect(await lineOf()).toBe('1700000000,7,van,dynamic,690997,5334010.123,501,5,2.2,2,2.094395,-1,2,1');
    expect(await lineOf('north')).toBe('1700000000,7,van,dynamic,10.123,3,-1,5,2.2,2,0.523599,2,1,1');
  });

  test('KITTI: height, width, length, then the bottom centre in the camera, then −yaw − π/2', async () => {
    const { path } = await exported([VAN], { format: 'kitti-tracking' });
    const cells = readFileSync(join(path, 'label_02/0000.txt'), 'utf8').trim().split(' ');
    expect(cells.slice(0, 3)).toEqual(['0', '7', 'Van']);
    expect(cells.slice(10).map(Number)).toEqual(near([2, 2.2, 5, -3, 2, 10.123, (-2 * Math.PI) / 3, 1]));
    expect(Number(cells[5])).toBeCloseTo((-2 * Math.PI) / 3 + Math.atan(3 / 10.123), 5);
  });

  test('SUSTechPOINTS: a file named after each scan', async () => {
    const { path } = await exported([VAN], { format: 'sustech' });
    const psr = {
      position: { x: 10.123, y: 3, z: -1 },
      scale: { x: 5, y: 2.2, z: 2 },
      rotation: { x: 0, y: 0, z: 0.523599 },
    };
    expect(readdirSync(join(path, 'label')).map((name) => [name, json(path, 'label', name)])).toEqual([
      ['000000.json', [{ obj_id: '7', obj_type: 'Van', psr }]],
      ['000001.json', []],
      ['000002.json', []],
    ]);
  });

  test('nuScenes: width before length, and w first', async () => {
    const { results, meta } = json((await exported([VAN], { format: 'nuscenes' })).path);
    expect([meta.use_lidar, Object.keys(results).length]).toEqual([true, 3]);
    expect(results['1700000000000000']).toEqual([
      {
        ...{
          sample_token: '1700000000000000',
          translation: [690997, 5334010.123, 501],
          size: [2.2, 5, 2],
          velocity: [-1, 2],
        },
        ...{ rotation: near([0.5, 0, 0, Math.sqrt(3) / 2]), tracking_id: '7', tracking_name: 'car', tracking_score: 1 },
      },
    ]);
  });

  test('OpenLABEL: w last, and each sensor’s pose row by row', async () => {
    const { frames, objects } = json((await exported([VAN], { format: 'openlabel' })).path).openlabel;
    expect(objects[7]).toMatchObject({ type: 'van', frame_intervals: [{ frame_start: 0, frame_end: 0 }] });
    expect(frames[0].objects[7].object_data.cuboid[0].val).toEqual(
      near([690997, 5334010.123, 501, 0, 0, Math.sqrt(3) / 2, 0.5, 5, 2.2, 2]),
    );
    expect(frames[0].frame_properties.transforms.north_to_world.transform_src_to_dst.matrix4x4).toEqual(
      near([0, -1, 0, EAST, 1, 0, 0, NORTH, 0, 0, 1, 502, 0, 0, 0, 1]),
    );
  });

  test('MCAP: about a local origin, and without grids where the recording is gone', async () => {
    const { path, summary } = await exported([VAN], { format: 'mcap' });
    const { topics, provenance } = await readMcap(path);
    const [{ frame_id, timestamp, cubes }] = topics['/labels'][0].entities;
    expect([frame_id, timestamp]).toEqual(['local', { sec: T, nsec: 0 }]);
    expect([cubes[0].pose.position, cubes[0].pose.orientation, cubes[0].size].flatMap(Object.values)).toEqual(
      near([-3, 10.123, 501, 0, 0, Math.sqrt(3) / 2, 0.5, 5, 2.2, 2]),
    );
    expect(topics['/tf'][0]).toMatchObject({
      parent_frame_id: 'world',
      child_frame_id: 'local',
      translation: { x: EAST, y: NORTH },
    });
    expect([provenance.format, summary.warnings]).toEqual([
      'mcap',
      [expect.stringMatching(/^The grids are left out. The recording is no longer at/)],
    ]);
  });
});

test("on another agent's scans a box is interpolated, by the short way across ±π", async () => {
  const turning = trackOf('1', [
    { time: T, x: EAST, y: NORTH, yaw: 3.1 },
    { time: T + 0.1, x: EAST + 1, y: NORTH, yaw: -3 },
  ]);
  const { tracks } = await readLabels((await exported([turning], { format: 'csv', frame: 'east' })).path);
  expect(tracks[0].boxes[0]).toMatchObject({
    time: T + 0.05,
    x: expect.closeTo(0.5, 4),
    yaw: expect.closeTo(0.05 - Math.PI, 4),
  });
});

describe.each(READABLE)('%s reads back', (format) => {
  // The first agent is tilted, and stops before the recording does.
  const tilted = {
    ...agents[0],
    scans: agents[0].scans.map((scan, i) => ({
      ...scan,
      pose: poseFromEuler([EAST, NORTH + i, 502], 0.03, -0.2, 3 + i / 5),
    })),
  };
  const times = [0, 0.1, 0.2, 0.3, 0.4].map((t) => T + t);
  const names = [
    'car',
    'van',
    'cyclist',
    'other',
    '=1+1',
    'a,"b"',
    '<script>',
    "'@quoted",
    'Straßen bahn',
    'bicycle',
    '../up',
  ];
  const tracks = names.map((name, i) =>
    trackOf(
      i % 2 ? name : String(i),
      times.map((time, k) => ({
        time,
        x: EAST + 0.001 + 9 * i + k,
        y: NORTH - 20.002,
        z: 500,
        yaw: wrapAngle(3 + 0.1 * k + i),
        vx: 10,
      })),
      {
        class: name,
        motion: i % 3 ? 'dynamic' : 'static',
      },
    ),
  );

  test.each([undefined, null, 'north'])('the same boxes, names and motion, from frame %s', async (frame) => {
    const { path, summary } = await exported(tracks, { format, frame }, { agents: [tilted], times });
    const read = await readLabels(path, { recording: { agents: [tilted] } });
    const kept = summary.warnings.some((warning) => warning.includes('left out')) ? 3 : 5;
    expect(read.format).toBe(format);
    read.tracks.sort((a, b) => a.boxes[0].x - b.boxes[0].x);
    expect(
      read.tracks.map((track) => ({
        ...track,
        boxes: track.boxes.map((b) => [b.time, b.x, b.y, b.z, b.length, b.width, b.height, b.yaw]),
      })),
    ).toEqual(
      tracks.map((track) => ({
        ...track,
        boxes: track.boxes
          .slice(0, kept)
          .map((b) => near([b.time, b.x, b.y, b.z, b.length, b.width, b.height, b.yaw], 4)),
      })),
    );
    expect(kept).toBe(frame === 'north' && !['kitti-tracking', 'sustech'].includes(format) ? 3 : 5);
  });
});

test('names stay text in a spreadsheet and in file names', async () => {
  const { path } = await exported(
    [
      { ...VAN, id: '-2+3', class: '=1+1' },
      { ...VAN, id: '-4', class: 'a,"b"' },
    ],
    { format: 'csv' },
  );
  expect(readFileSync(path, 'utf8')).toContain(`,"'-2+3","'=1+1",dynamic,`);
  expect(readFileSync(path, 'utf8')).toContain(',-4,"a,""b""",dynamic,');
  expect(['=1+1', 'a,"b"', '<script>', '../..', 'Straße 7'].map(fileNameOf)).toEqual([
    '1_1',
    'a_b',
    'script',
    'gridtruth',
    'Straße_7',
  ]);
});

test('the provenance says what a person touched, and accepted tracks can go alone', async () => {
  const touched = { ...VAN, id: 'mine', accepted: true, edited: true, boxes: [{ ...VAN.boxes[0], keyframe: true }] };
  const { path } = await exported([VAN, touched], { format: 'kitti-tracking', acceptedOnly: true });
  expect(json(path, 'provenance.json')).toMatchObject({
    ...{
      version: json('package.json').version,
      run: { settings: { cellSize: 0.2 } },
      frame: 'north',
      acceptedOnly: true,
    },
    tracks: [{ id: 'mine', written: { id: '1', class: 'Van' }, accepted: true, edited: true, keyframes: [T] }],
  });
  await expect(exported([VAN], { format: 'csv', acceptedOnly: true })).rejects.toThrow('no track has been accepted');
});

test('every row has its track’s confidence, and candidates go out with their reasons', async () => {
  const tracks = [{ ...VAN, confidence: 0.8, boxes: [{ ...VAN.boxes[0], score: 0.1 }] }];
  const candidates = [{ ...VAN, id: '8', confidence: 0.25, reasons: ['short', 'thin, like a pole'] }];
  const textOf = async (request: Omit<ExportRequest, 'path'>) =>
    readFileSync((await exported(tracks, request, { candidates })).path, 'utf8');
  expect(await textOf({ format: 'csv' })).toMatch(/vy,score\n\d+,7,.*,0\.8\n$/);
  expect(await textOf({ format: 'csv', labels: 'candidates' })).toMatch(
    /vy,score,reasons\n\d+,8,.*,0\.25,"short; thin, like a pole"\n$/,
  );
  await expect(textOf({ format: 'mcap', labels: 'candidates' })).rejects.toThrow('Candidates are exported as csv');
});

describe('choosing what goes out', () => {
  const along = (id: string, y: number, changes: Partial<Track>) =>
    trackOf(
      id,
      [0, 0.1, 0.2].map((t) => ({ time: T + t, x: EAST, y: NORTH + y })),
      changes,
    );
  const tracks = [
    along('own', 0, { agent: 'north' }),
    along('peer', 9, { agent: 'east' }),
    along('far', 31.5, { class: 'van', confidence: 0.9 }),
    along('faint', 5, { class: 'pedestrian', confidence: 0.6 }),
    along('vouched', 6, { class: 'pedestrian', confidence: 0.6, accepted: true }),
  ];
  const rowsOf = async (request: Partial<ExportRequest>) => {
    const { path } = await exported(tracks, { format: 'csv', ...request });
    const read = (await readLabels(path)).tracks;
    return read
      .map(({ id, boxes }) => `${id}:${boxes.map(({ time }) => Math.round(10 * (time - T))).join('')}`)
      .sort()
      .join(' ');
  };

  test.each([
    [{ classes: ['van', 'pedestrian'], minScore: 0.7 }, 'far:012 vouched:012'],
    [{ classes: ['van'], range: 30 }, 'far:2'],
    [{ classes: ['car'], from: 0.1, vehicles: 'others' }, 'peer:12'],
    [{ classes: ['car'], to: 0.1, vehicles: 'others', frame: 'east' }, 'own:0'],
    [{ classes: ['car', 'van'], every: 2, vehicles: 'none' }, 'far:02'],
  ] as [Partial<ExportRequest>, string][])('%j', async (request, rows) => {
    expect(await rowsOf(request)).toBe(rows);
  });

  test('new names go through the format’s own rules', async () => {
    const rename: [string, string][] = [
      ['van', 'car'],
      ['pedestrian', 'on foot'],
    ];
    const { path } = await exported(tracks, { format: 'kitti-tracking', rename, to: 0 });
    const lines = readFileSync(join(path, 'label_02/0000.txt'), 'utf8').trim().split('\n');
    expect(lines.map((line) => line.split(' ')[2]).sort()).toEqual(['Car', 'Car', 'Car', 'on_foot', 'on_foot']);
  });

  test.each([
    [{ classes: ['lorry'] }, 'has no class "lorry"'],
    [{ from: 5 }, 'from 0.0 to 0.2 s'],
    [{ minScore: 80 }, '--min-score'],
    [{ voxel: 1 }, '--voxel is not for csv'],
    [{ minPoints: 5 }, 'The recording is no longer at'],
    [{ labels: 'reference' }, 'lacks the reference labels'],
    [{ format: 'static-map' }, 'must end in .pcd'],
    [{ format: 'openpcdet', frame: null }, 'cannot be in the world'],
    [{ format: 'openpcdet', split: 'recording' }, 'needs two recordings'],
    [{ format: 'kitti-object', camera: 'rear' }, 'has no camera "rear"'],
  ] as [Partial<ExportRequest>, string][])('refuses %j', async (request, message) => {
    await expect(rowsOf(request)).rejects.toThrow(message);
  });

  test('without the recording, labels go out with a warning about their counts', async () => {
    expect((await exported(tracks, { format: 'csv' })).summary.warnings).toEqual([
      expect.stringContaining('not counted'),
    ]);
  });

  test('nuScenes: two scenes as a split of their own, with nothing in them that the kit refuses', async () => {
    const [first, second] = ['scene-1', 'scene-2'].map((name) => {
      const scans = agents[0].scans.map((scan, i) => ({
        ...scan,
        source: { ...scan.source, detail: i === 1 ? undefined : { sample: `${name}/${i}` } },
      }));
      const crowd = Array.from({ length: 501 }, (_, i) => along(`c${i}`, 50 + i, { confidence: 0.5 - i / 1e4 }));
      const own = [...tracks, along('cone', 3, { class: 'other' }), ...(name === 'scene-2' ? crowd : [])];
      return projectWith(newFolder(), { name, agents: [{ ...agents[0], scans }], tracks: own });
    });
    const path = join(newFolder(), 'results.json');
    const { warnings } = await exportFrom(first, { format: 'nuscenes', path, projects: [second] });
    const { results } = json(path);
    expect(Object.keys(results)).toEqual(['scene-1/0', 'scene-1/2', 'scene-2/0', 'scene-2/2']);
    expect(results['scene-1/0'].map((box) => `${box.tracking_id} ${box.tracking_name}`).sort()).toEqual([
      'faint pedestrian',
      'far car',
      'peer car',
      'vouched pedestrian',
    ]);
    expect([results['scene-2/2'].length, results['scene-2/2'].at(-1).tracking_id]).toEqual([500, 'c495']);
    expect(json(`${path}.splits.json`)).toEqual({ gridtruth: ['scene-1', 'scene-2'] });
    expect(warnings[0]).toMatch(/^scene-1: 2 boxes that the benchmark refuses/);
  });
});

test('a class that was changed in another tool stays changed', async () => {
  const { path } = await exported([VAN], { format: 'sustech' });
  const file = join(path, 'label/000000.json');
  writeFileSync(file, readFileSync(file, 'utf8').replace('Van', 'Truck'));
  expect((await readLabels(path, { recording: { agents } })).tracks[0].class).toBe('truck');
});

describe('a provenance counts only for the labels that it describes', () => {
  const placeOf = async (path: string, frame?: string | null) => {
    const { tracks, warnings } = await readLabels(path, { recording: { agents }, frame });
    return [Math.round(tracks[0].boxes[0].x), tracks[0].motion, warnings?.join() ?? ''];
  };
  const edit = (path: string, change: (text: string) => string) =>
    writeFileSync(path, change(readFileSync(path, 'utf8')));

  test('a CSV that was corrected keeps its frame, and one that was replaced does not', async () => {
    const { path } = await exported([VAN], { format: 'csv', frame: 'north' });
    edit(path, (text) => text.replace('dynamic,10.123', 'static,10.5'));
    expect(await placeOf(path)).toEqual([EAST - 3, 'static', '']);
    expect(await placeOf(path, null)).toEqual([11, 'static', '']);
    writeFileSync(path, formatCsv([VAN]));
    expect(await placeOf(path)).toEqual([EAST - 3, 'dynamic', expect.stringContaining('describes other labels')]);
  });

  test('a folder whose label files were replaced', async () => {
    const { path } = await exported([VAN], { format: 'sustech', frame: null });
    cpSync(join((await exported([VAN], { format: 'sustech' })).path, 'label'), join(path, 'label'), {
      recursive: true,
    });
    expect(await placeOf(path)).toEqual([EAST - 3, 'static', expect.stringContaining('describes other labels')]);
  });

  test('one without bounds is followed, with a word of warning', async () => {
    const { path } = await exported([VAN], { format: 'csv', frame: 'north' });
    edit(`${path}.provenance.json`, (text) => text.replace('"bounds"', '"other"'));
    expect(await placeOf(path)).toEqual([EAST - 3, 'dynamic', expect.stringContaining('in the frame of north')]);
  });
});

test.each(['openlabel', 'nuscenes', 'sustech'] as const)('%s records frames as labelled and empty', async (format) => {
  const { path } = await exported([VAN], { format });
  expect((await readLabels(path, { recording: { agents } })).emptyFrames).toEqual([T + 0.1, T + 0.2]);
});

describe('nothing is replaced unasked', () => {
  test('a file, and never a project', async () => {
    const { project, path } = await exported([VAN], { format: 'csv' });
    writeFileSync(path, 'mine');
    await expect(exportFrom(project, { format: 'csv', path })).rejects.toThrow('exists already');
    expect(readFileSync(path, 'utf8')).toBe('mine');
    await exportFrom(project, { format: 'csv', path, replace: true });
    expect(readFileSync(path, 'utf8')).toMatch(/^time/);
    rmSync(path);
    await exportFrom(project, { format: 'csv', path });
    await expect(exportFrom(project, { format: 'csv', path: project, replace: true })).rejects.toThrow(
      "is a project's name",
    );
  });

  test('a file needs a file’s name', async () => {
    const { project, folder } = await exported([VAN], { format: 'csv' });
    const to = (path: string) => exportFrom(project, { format: 'csv', path });
    await expect(to(`${folder}/new/`)).rejects.toThrow('names a folder');
    await expect(to('')).rejects.toThrow('is empty');
    await expect(to('-')).rejects.toThrow('standard output');
  });

  test('a folder: only an earlier export, and not what the user has put in it', async () => {
    const { project, path, folder } = await exported([VAN], { format: 'sustech' });
    mkdirSync(join(path, 'lidar'));
    for (const name of ['map.png', 'label/000009.json', 'label/notes.txt']) writeFileSync(join(path, name), 'mine');
    await expect(exportFrom(project, { format: 'sustech', path })).rejects.toThrow('exists already');
    const { warnings } = await exportFrom(project, { format: 'sustech', path, frame: 'east', replace: true });
    expect([readdirSync(path), readdirSync(join(path, 'label')), warnings]).toEqual([
      ['label', 'lidar', 'map.png', 'provenance.json'],
      ['000000.json', '000001.json', '000009.json', 'notes.txt'],
      [expect.stringContaining('label: kept 2 files')],
    ]);
    await expect(exportFrom(project, { format: 'sustech', path: folder, replace: true })).rejects.toThrow(
      'not an earlier export',
    );
  });

  test('an export that is cancelled or fails leaves the earlier one, and nothing else', async () => {
    const { project, path, folder } = await exported([VAN], { format: 'openlabel' });
    const [before, names] = [readFileSync(path, 'utf8'), readdirSync(folder)];
    await expect(exportFrom(project, { format: 'nuscenes', path, replace: true }, AbortSignal.abort())).rejects.toThrow(
      'aborted',
    );
    await expect(exportFrom(project, { format: 'grids', path: join(folder, 'grids') })).rejects.toThrow(
      'The recording is no longer at',
    );
    expect([readFileSync(path, 'utf8'), readdirSync(folder)]).toEqual([before, names]);
  });
});
