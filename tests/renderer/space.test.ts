import { expect, test } from 'vitest';
import { holdersOf } from '../../src-renderer/scene/at-instant';
import { heldInFrame } from '../../src-renderer/scene/held-points';
import { classColour } from '../../src-renderer/scene/palette';
import { EMPTY_SCHEME } from '../../src-shared/model/scheme';
import { brightened, dimmed, legendOf, pointColours } from '../../src-renderer/scene/point-colours';
import { cloudOf } from '../../src-renderer/space/cloud';
import { orbited, panned, pointAt, projectionOf, zoomed } from '../../src-renderer/space/eye';
import { answered, openDoubts } from '../../src-shared/edits/doubts';
import { covers } from '../../src-shared/geometry/footprint';
import { CLASSES } from '../../src-shared/model/labels';
import { Random } from '../../src-shared/random';
import { carBox } from '../support/tracks';

const UTM = [691_000.25, 5_334_000.5, 480];
const size = { width: 800, height: 500 };
const eye = { target: UTM, azimuth: -Math.PI / 2, elevation: 0.6, distance: 10 };
const beside = (x, y, z = 0) => [UTM[0] + x, UTM[1] + y, UTM[2] + z];
const pixelOf = (from, point) => projectionOf(from, size).point(point);

function pointsAt(places, more = {}) {
  const count = places.length;
  const [agent, height, delay] = [new Uint8Array(count), new Uint8Array(count).fill(40), new Int16Array(count)];
  return { origin: UTM, xyz: Float32Array.from(places.flat()), agent, height, delay, ...more };
}

test('a millimetre shows at UTM coordinates as it does at the origin', () => {
  const [far, near] = [pixelOf(eye, beside(0.001, 1)), pixelOf({ ...eye, target: [0, 0, 0] }, [0.001, 1, 0])];
  expect([far.u, far.v]).toEqual([expect.closeTo(near.u, 5), expect.closeTo(near.v, 5)]);
  // Seen from the south, east is to the right and north is up.
  expect(far.u).toBeGreaterThan(400.05);
  expect(far.v).toBeLessThan(250);
});

test('the scene goes with the pointer, and zooms about it', () => {
  expect(pixelOf(orbited(eye, { x: 30, y: 0 }), beside(0, -2)).u).toBeGreaterThan(410);
  expect(pixelOf(panned(eye, size, { x: 50, y: 0 }), UTM).u).toBeCloseTo(450);
  expect(pixelOf(panned(eye, size, { x: 0, y: 10 }), UTM).v).toBeCloseTo(260, 0);
  const { u, v } = pixelOf(eye, beside(2, 0));
  expect(pixelOf(zoomed(eye, 2, { size, at: { x: u, y: v } }), beside(2, 0)).u).toBeCloseTo(u);
  expect(orbited(eye, { x: 0, y: 1e4 }).elevation).toBeLessThan(Math.PI / 2);
});

test('of two points under the pointer, the nearer is picked', () => {
  const nearer = [0, -2 * Math.cos(0.6), 2 * Math.sin(0.6)];
  const points = pointsAt([[0, 0, 0], nearer, [3, -4, 3]]);
  expect(pointAt(projectionOf(eye, size), points, { x: 402, y: 250 })[2]).toBeCloseTo(UTM[2] + nearer[2]);
  expect(pointAt(projectionOf(eye, size), points, { x: 100, y: 250 })).toBeUndefined();
});

const random = new Random(1);
const places = Array.from({ length: 5000 }, () => [
  random.between(-20, 20),
  random.between(-20, 20),
  random.between(0, 3),
]);
const boxes = [-14, 0, 12].map((x) =>
  carBox(0, { x: UTM[0] + x, y: UTM[1] + x, z: UTM[2] + 1, length: 9, height: 2, yaw: x, vx: 0 }),
);

test('each point is found in the box that holds it', () => {
  const holding = ([x, y, z]) => boxes.findIndex((box) => z < 2 && covers(box, { x: UTM[0] + x, y: UTM[1] + y }));
  expect([...holdersOf(pointsAt(places), boxes, 0)]).toEqual(places.map(holding));
});

test('a point that was measured late on a fast car is drawn where it lay at the frame’s instant', () => {
  const car = { id: '1', motion: 'dynamic', boxes: [{ ...boxes[1], length: 4, vx: 20 }] };
  const { xyz, holders } = heldInFrame(pointsAt([[3.5, 0, 1]], { delay: Int16Array.of(100) }), [car], 0);
  expect([xyz[0], holders[0]]).toEqual([1.5, 0]);
});

test('a cloud has every point once, the selected track’s first and brighter', () => {
  const tracks = boxes.map((box, i) => ({ id: `${i}`, motion: i ? 'static' : 'dynamic', boxes: [box] }));
  const points = heldInFrame(pointsAt(places), tracks, 0);
  const look = { pointColours: 'motion', hiddenAgents: new Set() };
  const { xyz, colours, featured } = cloudOf(points, look, { featured: ['0'] });
  expect(xyz.toSorted()).toEqual(points.xyz.toSorted());
  expect(featured).toBe(points.holders.filter((holder) => holder === 0).length);
  const moving = pointColours(points, look, true)[points.holders.indexOf(0)];
  expect(new Set(colours.subarray(0, featured))).toEqual(new Set([brightened(moving)]));
  expect(new Set(colours).size).toBe(3);
  expect([dimmed(0xffffffff) & 255, brightened(0xff000000) & 255, brightened(0xffffffff) & 255]).toEqual([
    121, 64, 254,
  ]);
});

test('intensity is stretched for each agent, and the legend says when there is none', () => {
  const [agent, intensity] = [Uint8Array.of(0, 0, 1, 1), Uint8Array.of(10, 20, 100, 200)];
  const plain = pointsAt(places.slice(0, 4), { agent });
  const [a, b, c, d] = pointColours({ ...plain, intensity }, { pointColours: 'intensity', hiddenAgents: [] }, true);
  expect([a, b]).toEqual([c, d]);
  expect(a).not.toBe(b);
  expect(legendOf('intensity', [], plain).names[0].label).toBe('These scans have no intensity');
  expect(legendOf('time', [], { ...plain, elapsed: Float32Array.of(0, 1, 2, 4.5) }).ends).toEqual(['0', '4.5 s']);
});

// Machado, Oliveira and Fernandes (2009), at full severity, on linear RGB.
// prettier-ignore
const VISIONS = {
  normal: [[1, 0, 0], [0, 1, 0], [0, 0, 1]],
  protanopia: [[0.152286, 1.052583, -0.204868], [0.114503, 0.786281, 0.099216], [-0.003882, -0.048116, 1.051998]],
  deuteranopia: [[0.367322, 0.860646, -0.227968], [0.280085, 0.672501, 0.047413], [-0.01182, 0.04294, 0.968881]],
  tritanopia: [[1.255528, -0.076749, -0.178779], [-0.078411, 0.930809, 0.147602], [0.004733, 0.691367, 0.3039]],
};
// Ottosson's Oklab, in which a difference of about 0.02 can just be seen.
// prettier-ignore
const [CONES, OKLAB] = [
  [[0.412221, 0.536333, 0.051446], [0.211903, 0.6807, 0.107397], [0.088302, 0.281719, 0.629979]],
  [[0.210454, 0.793618, -0.004072], [1.977998, -2.428592, 0.450594], [0.025904, 0.782772, -0.808676]],
];

test.each(Object.entries(VISIONS))('the classes and the selection differ plainly with %s vision', (_, vision) => {
  const times = (matrix, vector) => matrix.map((row) => row.reduce((sum, value, i) => sum + value * vector[i], 0));
  const linear = (byte) => (byte < 11 ? byte / 3294.6 : ((byte / 255 + 0.055) / 1.055) ** 2.4);
  const seen = [...CLASSES.map((name) => classColour(name, EMPTY_SCHEME)), [0x5c, 0xb3, 0xff]].map((colour) => {
    const light = times(vision, colour.map(linear)).map((value) => Math.min(1, Math.max(0, value)));
    return times(OKLAB, times(CONES, light).map(Math.cbrt));
  });
  const gaps = seen.flatMap((a, i) => seen.slice(0, i).map((b) => Math.hypot(...a.map((value, k) => value - b[k]))));
  expect(Math.min(...gaps)).toBeGreaterThan(0.09);
});

test('an accepted track shows no doubts, and has them again when it is reopened', () => {
  const track = { id: '1', reasons: ['few points'], doubts: { class: 'tall', heading: 'still' } };
  expect(openDoubts({ ...track, accepted: true })).toEqual([]);
  expect(openDoubts({ ...track, accepted: false }).map(({ kind }) => kind)).toEqual(['real', 'class', 'heading']);
  expect(answered(track, 'real', 'class', 'heading')).toStrictEqual({ id: '1' });
});
