import { describe, expect, it } from 'vitest';
import { bestCrop, boxIn, cropsAt, shotAt } from '../../src-shared/camera/choice';
import { alignedPath, imageAt } from '../../src-shared/camera/images';
import { Projection } from '../../src-shared/camera/projection';
import { IDENTITY, poseFromEuler } from '../../src-shared/geometry/pose';
import { carBox, drivingCar, framesOf } from '../support/tracks';

const LENS = { width: 1920, height: 1080, intrinsics: { fx: 800, fy: 810, cx: 960.5, cy: 540.25 } };
const AHEAD = [0, -1, 0, 0, 0, 0, -1, 0, 1, 0, 0, 0];
const near = (values: number[], digits = 2) => values.map((value) => expect.closeTo(value, digits));

describe('projection', () => {
  const sensor = poseFromEuler([500_000, 5_400_000, 100], -0.03, 0.05, 0.5);
  const fromLidar = [0, -1, 0, 0.1, 0, 0, -1, -0.2, 1, 0, 0, -0.3];
  // prettier-ignore
  const points = [[500012, 5400009, 101], [500006, 5399999.5, 98.5], [500004, 5400008, 103], [500040, 5400020, 100]];

  // The pixels are those of projectPoints and fisheye.projectPoints in OpenCV 5.0.
  // prettier-ignore
  it.each([
    ['without distortion', {}, [850.426, 428.11, 1523.891, 733.831, 391.306, 103.301, 992.828, 496.697]],
    ['with five coefficients', { distortion: [-0.174, 0.0224, -0.0007, 0.0015, 0.001] }, [851.222, 428.853, 1475.295, 716.592, 463.613, 157.622, 992.815, 496.72]],
    ['with eight', { distortion: [0.5, -0.1, 0.001, -0.002, 0.01, 0.8, -0.05, 0.02] }, [851.564, 429.362, 1449.654, 709.075, 486.234, 177.799, 992.769, 496.771]],
    ['through a fisheye', { distortion: [0.05, -0.01, 0.004, -0.001], fisheye: true }, [851.593, 429.299, 1454.137, 709.864, 484.587, 174.91, 992.787, 496.753]],
  ])('gives OpenCV’s pixels for UTM points, %s', (_, lens, pixels) => {
    const projection = new Projection({ ...LENS, ...lens }, fromLidar, sensor);
    expect(points.map((point) => projection.point(point)).flatMap(({ u, v }) => [u, v])).toEqual(near(pixels));
  });

  it('shows nothing behind the camera, nor what the polynomial would fold back into the image', () => {
    const projection = new Projection({ ...LENS, distortion: [-0.1, 0, 0, 0] }, AHEAD, IDENTITY);
    expect(projection.point([-10, 0, 0])).toBeUndefined();
    // At this angle the polynomial is zero.
    expect(projection.point([10, 10 * Math.sqrt(10), 0])).toBeUndefined();
    expect(projection.extent(carBox(0, { x: 10, y: 32 }))).toBeUndefined();
    expect(projection.edges(carBox(0, { x: -10 }))).toEqual([]);
  });

  it('clips a box that passes behind the camera', () => {
    const projection = new Projection(LENS, AHEAD, IDENTITY);
    const bus = carBox(0, { x: 2, y: -3, z: 0, length: 12, width: 2, height: 2 });
    const { rect, truncation } = projection.extent(bus);
    // Its front is 8 m ahead and 2 m to the right; its near side leaves the image where 2 m are 959.5 pixels.
    const half = (810 * 959.5) / 1600;
    expect(Object.values(rect)).toEqual(near([960.5 + 200, 540.25 - half, 1920, 540.25 + half]));
    expect(truncation).toBeGreaterThan(0.9);
    expect(projection.edges(bus)).toHaveLength(8);
    for (const [u] of projection.edges(bus).flat()) expect(u).toBeGreaterThan(1160);
  });

  it('bends edges as the lens does', () => {
    const projection = new Projection({ ...LENS, distortion: [-0.174, 0.0224, 0, 0] }, AHEAD, IDENTITY);
    const wall = carBox(0, { x: 10.5, z: 0, length: 1, width: 16, height: 8 });
    // The middle of its upper edge bulges beyond the corners.
    expect(projection.extent(wall).rect.top).toBeCloseTo(projection.point([10, 0, 4]).v, 0);
    expect(projection.point([10, 8, 4]).v - projection.point([10, 0, 4]).v).toBeGreaterThan(20);
  });
});

describe('the choice of a camera', () => {
  const rigAt = (name: string, x: number, y: number, yaw: number, late = 0) => ({
    name,
    number: 0,
    camera: { ...LENS, id: name, fromLidar: AHEAD, images: framesOf(60, late) },
    agent: { id: name, number: 0, path: [{ time: 0, pose: poseFromEuler([x, y, 1.5], 0, 0, yaw) }] },
  });
  const [close, far] = [rigAt('close', 30, -12, Math.PI / 2), rigAt('far', 30, 25, -Math.PI / 2)];
  const car = drivingCar('1', 0, 59);
  const around = (rest = {}) => ({
    tracks: [car],
    pointsFor: async () => undefined,
    canShow: async () => true,
    ...rest,
  });
  const order = async (rest = {}, track = car) =>
    (await cropsAt([far, close, rigAt('away', 30, -5, -Math.PI / 2)], track, 3, around(rest))).map(
      ({ shot }) => shot.rig.name,
    );
  /** Returns every 20 cm on a wall along x, between the road and the close camera. */
  const wall = (from: number, to: number) => {
    const places = framesOf(5 * (to - from)).flatMap((_, i) => framesOf(15).map((_, k) => [from + i / 5, -4, k / 5]));
    return { origin: [0, 0, 0], xyz: Float32Array.from(places.flat()), height: places.map(() => 1) };
  };

  it('moves a box to the image’s time, also past the track’s end', () => {
    const late = rigAt('late', 0, 0, 0, 0.04);
    expect([3, 5.9].map((time) => boxIn(shotAt(late, time), car).x)).toEqual(near([30.4, 59.4]));
    expect(imageAt(late.camera, 7)).toBeUndefined();
  });

  it('places a camera where alignment placed its agent', () => {
    const run = {
      frames: [{ time: 0, gridPose: { x: 100, y: 0, yaw: Math.PI / 2 } }],
      placements: [[{ x: 2, y: 0, yaw: 0.1 }]],
    };
    const [{ pose }] = alignedPath([{ time: 0, pose: poseFromEuler([7, 7, 3], 0.02, 0.03, 0.5) }], 0, run);
    expect(Object.values(pose)).toEqual(
      near(Object.values(poseFromEuler([100, 2, 3], 0.02, 0.03, Math.PI / 2 + 0.6)), 6),
    );
  });

  it('takes the largest view, unless a box or a wall is in the way, or the camera is on the vehicle', async () => {
    expect(await order()).toEqual(['close', 'far']);
    const bus = drivingCar('2', 0, 59, { y: -4, z: 1.5, length: 12, height: 3 });
    expect(await order({ tracks: [car, bus] })).toEqual(['far', 'close']);
    expect(await order({ tracks: [car, { ...bus, agent: 'close' }] })).toEqual(['close', 'far']);
    expect(await order({ pointsFor: async () => wall(20, 40) })).toEqual(['far', 'close']);
    expect(await order({}, { ...car, agent: 'close' })).toEqual(['far']);
  });

  it('finds the best picture: whole, near, in the open, and readable', async () => {
    const oncoming = rigAt('oncoming', 50, -6, Math.PI);
    const { box, rect } = await bestCrop([oncoming], car, around());
    expect(box.x).toBeGreaterThan(38);
    expect(rect.right).toBeLessThan(1920);
    const hidden = await bestCrop([close], car, around({ pointsFor: async () => wall(18, 33) }));
    expect(hidden.box.x).toBeGreaterThan(36);
    const readable = await bestCrop([close, far], car, around({ canShow: async ({ rig }) => rig !== close }));
    expect(readable.shot.rig).toBe(far);
    expect(await bestCrop([rigAt('away', 30, -5, -Math.PI / 2)], car, around())).toBeUndefined();
  });
});
