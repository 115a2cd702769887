import { describe, expect, test } from 'vitest';
import { iou } from '../../src-shared/geometry/footprint';
import { DEFAULT_SETTINGS } from '../../src-shared/model/settings';
import { viewpointsAt } from '../../src-worker/method/detection/viewpoint';
import { geometryOf } from '../../src-worker/method/frames';
import { inContext } from '../../src-worker/method/linking/context';
import { EMPTY, HIDDEN, visibilityOf } from '../../src-worker/method/linking/visibility';
import { toPolarScan } from '../../src-worker/method/observation/polar-scan';
import { PlacedScan } from '../../src-worker/method/observation/scans';
import { reasonsOf, scoreOf } from '../../src-worker/method/scoring/scorer';
import { selected } from '../../src-worker/method/scoring/selection';
import { measureSensor } from '../../src-worker/method/sensor-model';
import { gather } from '../../src-worker/method/standing/gathering';
import { standingDetections } from '../../src-worker/method/standing/standing';
import { agentAt, block, cloudOf, LIDAR } from '../support/plain-scene';

/* Blocks seen from a sensor that drives along the x axis: no file, thread or cache. */

const PLACES = Array.from({ length: 12 }, (_, k) => 2 * k);
const WALL = block(10, 16, 50, 1, 6);
const car = (x, y) => [block(x, y, 4.4, 1.8, 0.9), block(x - 0.4, y, 2.3, 1.4, 1.5)];
const person = (x, y) => [
  block(x, y, 0.25, 0.35, 0.9),
  { low: [x - 0.15, y - 0.25, 0.9], high: [x + 0.15, y + 0.25, 1.5] },
  block(x, y, 0.16, 0.16, 1.75),
];

function sourceOf(blocksAt) {
  const agent = agentAt(PLACES);
  const geometry = geometryOf([agent]);
  const clouds = PLACES.map((x, k) => cloudOf([WALL, ...blocksAt(k)], { x }));
  const sensor = measureSensor(clouds.slice(0, 1), { rate: 10, height: LIDAR.height });
  const withScans = async (k, use) => {
    const polar = toPolarScan(clouds[k], agent, k, { ...DEFAULT_SETTINGS, range: 40 });
    return use([new PlacedScan(polar, 0, geometry.placements[0][k], LIDAR.height, k / 10)]);
  };
  return { ...geometry, withScans, sensorOf: async () => sensor };
}

async function detect(blocksAt) {
  const gathering = await gather(sourceOf(blocksAt), [...PLACES.keys()], () => () => true);
  return standingDetections(gathering, []).sort((a, b) => a.box.x - b.box.x);
}

/** Those whose shape alone would make them labels. */
const credible = (found) => selected(found.map((one) => ({ ...one, confidence: scoreOf(one.features) }))).labels;

describe('standing detection', () => {
  test('boxes cars that are parked nose to tail, and reads their fronts from their shapes', async () => {
    const found = credible(await detect(() => [...car(8, 5), ...car(13.2, 5)]));
    expect(found.map((detection) => detection.class)).toEqual(['car', 'car']);
    [8, 13.2].forEach((x, k) => {
      expect(iou(found[k].box, { x, y: 5, yaw: 0, length: 4.4, width: 1.8 })).toBeGreaterThan(0.8);
      expect(Math.cos(found[k].box.yaw) * found[k].facing).toBeGreaterThan(1);
    });
  });

  test('finds a person next to a pole, and takes neither the pole, a fence nor a cabinet for a road user', async () => {
    const scenery = [block(10.7, 5, 0.15, 0.15, 5), block(12, -6, 12, 0.2, 1.6), block(16, 5, 1.4, 0.5, 1.4)];
    const detections = await detect(() => [...person(10, 5), ...scenery]);
    // As in a run, the traffic has its say. By its shape alone, the end of the fence is a doubtful person.
    const stays = detections.map((detection) => ({ detection, features: detection.features, seen: [0] }));
    const found = credible(inContext(stays, [], []).map(({ detection, features }) => ({ ...detection, features })));
    expect(found.map(({ class: name, box }) => [name, Math.round(box.x), Math.round(box.y)])).toEqual([
      ['pedestrian', 10, 5],
    ]);
  });

  test('says why a plain block of a car’s size is doubtful', async () => {
    const [skip] = (await detect(() => [block(10, 5, 4.2, 1.8, 1.5)])).filter(({ class: name }) => name === 'car');
    expect(reasonsOf(skip.features)[0]).toBe('has no bonnet or cab');
  });

  test('keeps two cars apart that stand on the same ground in turn', async () => {
    const all = await detect((k) => (k < 5 ? car(10, 5) : k > 6 ? car(12, 5) : []));
    const found = credible(all).filter(({ features }) => features.kind === 'vehicle');
    expect(found.map(({ box }) => box.x)).toEqual([expect.closeTo(10, 0), expect.closeTo(12, 0)]);
    expect(found[0].time).toBeLessThan(found[1].time);
  });
});

test('a place is occupied, hidden or empty by the rays', async () => {
  const [parked] = credible(await detect(() => car(10, 7)));
  const screen = block(10, 3.5, 12, 0.3, 3);
  const source = sourceOf((k) => [car(10, 7), [...car(10, 7), screen], []][k - 4] ?? []);
  const lookAt = async (k) =>
    visibilityOf([parked], await source.withScans(k, (scans) => scans), await viewpointsAt(source, k))[0];
  expect(await lookAt(4)).toBeGreaterThan(0.5);
  expect([await lookAt(5), await lookAt(6)]).toEqual([HIDDEN, EMPTY]);
});
