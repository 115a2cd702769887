import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { backgroundState, P } from '../../src-shared/grid/background';
import { I, S, THETA } from '../../src-shared/grid/mass';
import { isDwelling } from '../../src-worker/method/map/dwells';
import { DwellCounter } from './plain/dwells';
import { RunCounter } from './plain/runs';

/** One cell's observations at 10 Hz: f is free, i immovable, s static, and a dot unseen. */
function runsOf(history: string) {
  const counter = new RunCounter(1);
  [...history].forEach((seen, k) => {
    if (seen === 'f') counter.observeFree(0, 1);
    else if (seen !== '.') counter.observeOccupied(0, seen === 's', k / 10);
  });
  const { freeRun, immovableRun, staticRun } = counter.cells;
  return [freeRun[0], immovableRun[0], staticRun[0]] as const;
}

const stateOf = (history, freeRun = 3, occupiedRun = 5) =>
  backgroundState(...runsOf(history), { freeRun, occupiedRun });

describe('equation 4', () => {
  test.each([
    ['a road that a car waits on', 'ffssssssssfff', P],
    ['a wall with stray free readings', 'iiifiiiiiffii', I],
    ['a parked car', 'ssssss', S],
    ['a parked car that at times merges with a hedge', 'ssiisss', S],
    ['too few observations', 'ffssss', THETA],
    ['free between occlusions', 'f....f....f', P],
    ['traffic that passes where the ground is never seen', 'sss......sss......sss', THETA],
  ])('%s', (_, history, state) => {
    expect(stateOf(history)).toBe(state);
  });

  const histories = fc.string({ unit: fc.constantFrom('f', 'i', 's'), maxLength: 60, size: 'max' });

  test('the runs are the longest in the history', () => {
    fc.assert(
      fc.property(histories, (history) => {
        const longest = (kind, between) => Math.max(...history.split(between).map((run) => run.split(kind).length - 1));
        expect(runsOf(history)).toEqual([longest('f', /[is]/), longest('i', 'f'), longest('s', 'f')]);
      }),
    );
  });

  test('a layer is clear once it was seen empty twice', () => {
    const counter = new RunCounter(1);
    for (const layers of [0b0011, 0b0110, 0b1000]) counter.observeFree(0, layers);
    expect([counter.cells.clearLayers[0], counter.cells.freeCount[0]]).toEqual([0b0010, 3]);
  });

  test('the direction of time does not matter, and a higher threshold frees no more', () => {
    fc.assert(
      fc.property(histories, fc.integer({ min: 1, max: 6 }), (history, freeRun) => {
        expect(stateOf([...history].reverse().join(''), freeRun)).toBe(stateOf(history, freeRun));
        expect(stateOf(history, freeRun + 1) !== P || stateOf(history, freeRun) === P).toBe(true);
      }),
    );
  });
});

test('a dwell is a long stay, with pauses allowed, and not a passing', () => {
  const counter = new DwellCounter(1, 20);
  for (const time of [1, 1.1, 1.2, 5, 5.5, 6, 6.8, 7.4, 8, 12, 12.5]) counter.observe(0, time);
  const dwells = counter.finish();
  expect([1.1, 4, 6.4, 7.5, 10, 12.2].map((time) => isDwelling(dwells, 0, time))).toEqual(
    [0, 0, 1, 1, 0, 0].map(Boolean),
  );
});
