import { describe, expect, test } from 'vitest';
import { acceleratingCar, denseQueue, motorway, openRoad, parkedStreet } from '../../bench/accuracy/scenarios';
import { speedErrors } from '../../bench/accuracy/claims';
import { label, scratchFolder, simulatedCase } from '../../bench/labelling';
import { iou } from '../../src-shared/geometry/footprint';
import { junction } from '../../src-worker/simulator';
import { block, STREET } from '../support/street';

const found = ({ tracks }, motion) => tracks.filter((track) => track.motion === motion && !track.agent);

test('the demo reaches F1 0.95', async () => {
  const { moving, all } = (await label(await simulatedCase(junction({})))).score;
  expect(Math.min(moving.f1, moving.idf1, moving.f1Iou50, all.f1)).toBeGreaterThan(0.95);
});

test('a street of parked cars, hedges and walls has no moving track, and only the cars are boxed', async () => {
  const result = await label(await simulatedCase(parkedStreet(5)));
  expect(found(result, 'dynamic')).toEqual([]);
  expect(result.score.all.f1).toBeGreaterThan(0.97);
});

test('vehicles that wait in a queue and set off stay one track each', async () => {
  const { moving } = (await label(await simulatedCase(denseQueue()))).score;
  expect(moving.idf1).toBeGreaterThan(0.95);
});

test('motorway traffic is tracked, also a car that keeps its distance', async () => {
  expect((await label(await simulatedCase(motorway()))).score.moving.idf1).toBeGreaterThan(0.95);
});

test('the smoothed grid finds traffic where the map never saw the ground empty', async () => {
  const [road, cache] = [await simulatedCase(openRoad()), scratchFolder()];
  expect((await label(road, {}, cache)).score.moving.f1).toBeGreaterThan(0.95);
  expect((await label(road, { estimator: 'none' }, cache)).score.moving.f1).toBeLessThan(0.8);
});

test('smoothing lessens the error and the lag of cell speeds', async () => {
  const [car, cache] = [await simulatedCase(acceleratingCar()), scratchFolder()];
  const errorsOf = async (estimator) => speedErrors((await label(car, { estimator }, cache)).plan, car.tracks);
  const filtered = await errorsOf('filter');
  for (const estimator of ['two-filter', 'reweight']) {
    const smoothed = await errorsOf(estimator);
    expect(smoothed.rmse, estimator).toBeLessThan(filtered.rmse);
    expect(Math.abs(smoothed.lag), estimator).toBeLessThan(filtered.lag);
  }
});

test('tracks have their class, one size, a heading and a height, on a slope and in UTM coordinates', async () => {
  // prettier-ignore
  const street = await simulatedCase({ ...STREET, origin: [456_000, 5_432_000, 300], epoch: 1.7e9, ground: { alongX: [[-40, -3], [40, 3]] } });
  const result = await label(street);
  expect(found(result, 'static').map((track) => track.class)).toEqual(['car']);
  expect(found(result, 'dynamic')).toHaveLength(3);
  for (const id of ['car', 'cyclist', 'walker']) {
    const truth = street.tracks.find((track) => track.id === id);
    const { boxes } = found(result, 'dynamic').find((track) => track.class === truth.class);
    expect(new Set(boxes.map(({ length }) => length)).size).toBe(1);
    const box = boxes[boxes.length >> 1];
    const exact = truth.boxes.find(({ time }) => Math.abs(time - box.time) < 0.01);
    expect(iou(box, exact), id).toBeGreaterThan(0.5);
    expect(Math.cos(box.yaw - exact.yaw), id).toBeGreaterThan(0.99);
    expect(Math.abs(box.z - exact.z), id).toBeLessThan(0.2);
  }
});

test('a track is bridged while it is hidden, and its boxes say so', async () => {
  const scenery = [...STREET.scenery, block(0, 3, 5.5, 0.3, 3)];
  const result = await label(await simulatedCase({ ...STREET, scenery }));
  const cars = found(result, 'dynamic').filter((track) => track.class === 'car');
  expect(cars).toHaveLength(1);
  expect(cars[0].boxes.length).toBeGreaterThan(25);
  expect(cars[0].boxes.filter(({ points }) => points === 0).length).toBeGreaterThan(3);
});

describe('alignment', () => {
  const second = (poseOffset) => ({
    id: 'mast',
    mast: { x: 10, y: -3, yaw: 1, height: 3 },
    lidar: { range: 40 },
    poseOffset,
  });
  const correctionOf = async (scenery, poseOffset) => {
    const scenario = { ...STREET, duration: 1, scenery, agents: [...STREET.agents, second(poseOffset)] };
    const { index } = await label(await simulatedCase(scenario), { estimator: 'none', tracking: false });
    const [own, other] = index.placements.map(([first]) => first);
    return { x: other.x - own.x - 10 - poseOffset.x, y: other.y - own.y + 3 - poseOffset.y, yaw: other.yaw - own.yaw };
  };
  const houses = [...STREET.scenery, block(-20, 0, 4, 14, 5), block(26, 4, 4, 14, 5)];

  test("takes back an agent's error", async () => {
    const { x, y, yaw } = await correctionOf(houses, { x: 0.9, y: -0.7, yaw: 0.015 });
    expect(Math.hypot(x + 0.9, y - 0.7)).toBeLessThan(0.1);
    expect(yaw).toBeCloseTo(-0.015, 2);
  });

  test('leaves a right pose alone', async () => {
    expect(Math.hypot(...Object.values(await correctionOf(houses, { x: 0, y: 0, yaw: 0 })))).toBeLessThan(1e-4);
  });

  test('between endless walls, corrects across them and not along them', async () => {
    const { x, y } = await correctionOf([block(0, 16, 400, 4, 6), block(0, -16, 400, 4, 6)], {
      x: 0.9,
      y: -0.7,
      yaw: 0,
    });
    expect(Math.abs(y - 0.7)).toBeLessThan(0.1);
    expect(Math.abs(x)).toBeLessThan(0.3);
  });
});

test('a car that waits for longer than the tracker looks at once is one track, from first to last', async () => {
  // prettier-ignore
  const waiting = { id: 'waiting', class: 'car', place: { path: [[-8, 6], [30, 6]], speed: [[32, 0], [35, 4]] } };
  const agents = [{ id: 'ego', lidar: { range: 25, beams: 32, columns: 450 } }];
  const roadUsers = [waiting, STREET.roadUsers.at(-1)];
  const result = await label(await simulatedCase({ ...STREET, duration: 37, roadUsers, agents }));
  expect(found(result, 'static')).toEqual([]);
  expect(found(result, 'dynamic').map(({ boxes }) => boxes.length)).toEqual([result.index.frames.length]);
});

test('two people who walk side by side for longer than that keep a track each', async () => {
  const walker = (id, y) => ({
    id,
    class: 'pedestrian',
    place: {
      path: [
        [-18, y],
        [30, y],
      ],
      speed: 0.9,
    },
  });
  const agents = [{ id: 'ego', lidar: { range: 25, beams: 32, columns: 450 } }];
  const roadUsers = [walker('near', 4), walker('far', 6), STREET.roadUsers.at(-1)];
  const result = await label(await simulatedCase({ ...STREET, duration: 40, roadUsers, agents }));
  expect(found(result, 'dynamic').map(({ boxes }) => boxes.length > 380)).toEqual([true, true]);
  expect(result.score.moving.idf1).toBeGreaterThan(0.97);
});
