import { describe, expect, it } from 'vitest';
import { EPOCH, eulerOf, lines, padded, placeOf, toDegrees } from './support/demo';
import { STEPS, timeAt, poseAt, tum, TUM, table, CSV, open, expectDrive } from './support/drive';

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
    ...['en', 'de', 'fr', 'de-CH'].map((locale) => [
      `thousands separators (${locale})`,
      CSV.replaceAll(',', ';').replace(/(?<=;)5\d{5,}[.\d]*/g, (number) =>
        Number(number).toLocaleString(locale, { minimumFractionDigits: 2 }),
      ),
    ]),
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
    [
      'feet, and each angle in a unit of its own',
      table('time_ms,x_ft,y_ft,z_ft,roll [rad],pitch [mrad],yaw [deg]', (step) => {
        const [roll, pitch, yaw] = eulerOf(poseAt(step));
        return [
          timeAt(step) * 1e3,
          ...placeOf(poseAt(step)).map((value) => value / 0.3048),
          roll,
          pitch * 1e3,
          toDegrees(yaw),
        ];
      }),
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
    ['time;x;y;z;yaw\n0;1,204.5;0;0;0\n1;1,205;0;0;0', 'line 3: x is "1,205"'],
    ['time;x;y;z;yaw\n0;1.204,5;0;0;0\n1;0;1.205;0;0', 'line 3: y is "1.205"'],
    [CSV.replace(',x,', ',x [px],'), 'the column "x [px]" is in "px"'],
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
    ['seconds and unpadded nanoseconds', (step: number) => `${Math.floor(timeAt(step))}.${(step % 10) * 1e8}`],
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

  it('come from a table whose last column is empty', () =>
    expectDrive({
      poses: fine,
      times: table('frame,time,note', (step) => [step, timeAt(step), '']),
    }).then(() => undefined));

  it.each([
    [table('frame,time', (step) => [step, '']), 'times.txt, line 2: time is missing'],
    [table('frame', (step) => [step]), 'times.txt, line 1: the column frame counts the scans'],
  ])('are not taken from a column of frame numbers (%#)', (times, message) =>
    expect(open({ poses: fine, times })).rejects.toThrow(message),
  );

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

  it('keep their order where a name has nanoseconds without their leading zero', async () => {
    const names = STEPS.map((step) => `${Math.floor(timeAt(step))}.${(step % 10) * 1e8 + 5e7}`);
    const { agents } = await open({ poses: fine, names });
    expect(agents[0].scans.map(({ time }) => time)).toEqual(STEPS.map((step) => expect.closeTo(timeAt(step + 0.5), 5)));
  });

  it.each([
    ['a matrix', lines(STEPS.map((step) => [step, ...poseAt(step).slice(0, 3).flat()]))],
    [
      'a matrix, with some left out',
      lines(STEPS.filter((step) => step % 4 !== 1).map((step) => [step, ...poseAt(step).flat()])),
    ],
    ['a quaternion', lines(STEPS.map((step) => [step, ...tum(step).slice(1)]))],
    ['a named column', table('frame,x,y,z,qx,qy,qz,qw', (step) => [step, ...tum(step).slice(1)])],
  ])('are not the frame numbers before %s', async (_, poses) => {
    await expectDrive({ poses }, { start: 0, warnings: ['10 a second'] });
    await expectDrive({ poses, times: lines(STEPS.map((step) => [timeAt(step)])) });
  });

  const withTimes = (timeOf: (step: number) => number) =>
    lines(STEPS.map((step) => [timeOf(step), ...tum(step).slice(1)]));

  it.each([
    [
      (step: number) => (step === 0 || step === 5 ? 0 : timeAt(step)),
      'the time of scan 1 is 0, out of line with the others; put 2 such times right',
    ],
    [(step: number) => (step < 3 ? step / 10 : timeAt(step)), 'put 3 such times right'],
    [(step: number) => timeAt(step === 7 ? -40 : step), 'the time of scan 8 is'],
  ])('are put right where their neighbours leave no doubt (%#)', async (timeOf, warning) => {
    await expectDrive({ poses: withTimes(timeOf) }, { warnings: [warning] });
  });

  it.each([2.5, 3, 500])(
    'are refused if the clock is set back by %d scans, unless a rate is to be used',
    async (back) => {
      const poses = withTimes((step) => timeAt(step < 6 ? step : step - back));
      expect((await open({ poses })).agents[0].refusals).toEqual([
        expect.stringMatching(/time goes backwards at scan 7.*"timesFrom": "rate"/),
      ]);
      await expectDrive({ poses, entry: { timesFrom: 'rate', rate: 10 } });
    },
  );

  it('do without a pose from before the clock was set', async () => {
    await expectDrive(
      { poses: `0 0 0 0 0 0 0 1\n${fine}`, names: STEPS.map((step) => timeAt(step).toFixed(1)) },
      { warnings: ['left out 1 pose with a time such as 0'] },
    );
  });

  it('must meet the poses’', () =>
    expect(open({ poses: fine, names: ['5.0', '5.1'] })).rejects.toThrow(
      'has no pose at the time of any scan (5.00 to 5.10 s)',
    ));
});
