import { expect, it } from 'vitest';
import { withTimeLeft } from '../../src-main/jobs/time-left';

function estimates(reports: [time: number, fraction: number][]) {
  const seconds: (number | undefined)[] = [];
  let now = 0;
  const report = withTimeLeft(
    ({ secondsLeft }) => seconds.push(secondsLeft && Math.round(secondsLeft)),
    () => now,
  );
  for (const [time, fraction] of reports) {
    now = time;
    report({ stage: 'Ground', fraction });
  }
  return seconds;
}

it('tells the time left from the pace, once there is one', () => {
  expect(
    estimates([
      [0, 0],
      [0.5, 0.025],
      [1, 0.05],
      [2, 0.1],
    ]),
  ).toEqual([undefined, undefined, 19, 18]);
});

it('does not take work found in the cache for speed', () => {
  expect(
    estimates([
      [0, 0],
      [0.1, 0.6],
      [1.1, 0.65],
    ]),
  ).toEqual([undefined, undefined, 7]);
});

it('does not carry a quick stage’s pace into one that has its own', () => {
  let [time, left] = [0, undefined as number | undefined];
  const report = withTimeLeft(
    ({ secondsLeft }) => (left = secondsLeft),
    () => time,
  );
  report({ stage: 'Preparing', fraction: 0 });
  report({ stage: 'Training', fraction: 0.04, ownPace: true });
  time = 10;
  report({ stage: 'Training', fraction: 0.05, ownPace: true });
  expect(left).toBeCloseTo(950);
});
