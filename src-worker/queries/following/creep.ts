/** A vehicle that creeps is too slow to show as motion, and too long to leave its place. But its ends give it away. */
import { slopeAt } from '../../../src-shared/edits/boxes';
import { covers } from '../../../src-shared/geometry/footprint';
import { distance, fromLocal, toLocal } from '../../../src-shared/geometry/planar';
import type { Box } from '../../../src-shared/model/labels';
import { HEIGHT_STEP } from '../../../src-shared/model/scene';
import { mean } from '../../../src-shared/statistics';
import { bracket, nearestInTime } from '../../../src-shared/timeline';
import type { FrameStore } from '../../method/tracking/frame-store';
import { indicesOf } from '../../method/units';
import { cheapest } from '../../numeric/sampling';
import { isCrossed, KERB } from '../support';
import { WALKER } from './starts';

/** Metres: the steps in which a box is pushed, and how far at most from one look to the next. */
const STEP = 0.1;
const PUSH = 0.8;
/** Metres without returns that mark a vehicle's end. A hedge, or a row that stands close, has none to push the box to. */
const GAP = 0.4;
/** Seconds between looks, at least, and to each side over which the pushes are smoothed. */
const PERIOD = 0.15;
const SMOOTHING = 0.5;
/** Metres by which returns may lie outside their box, and the returns that it takes to push it. */
const SKIN = 0.1;
const MIN_RETURNS = 3;
/** What a push costs, in shares of the returns that it gains: per metre, per metre left in free space, per share lost. */
const COST = { moved: 0.1, crossed: 0.5, lost: 5 };
/** Metres by which a box must be pushed in all. Less may be an error of the poses, or of the box. */
const CREPT = 1;

/** What a frame shows in a box and a little way off its ends, in metres ahead of its centre. */
interface Lane {
  /** Less those of the neighbours that are set aside. */
  returns: number[];
  crossed: number[];
}

const ahead = (box: Box, x: number): Box => ({ ...box, ...fromLocal(box, { x, y: 0 }) });

const stepsWithin = (reach: number): number[] =>
  indicesOf({ first: -Math.round(reach / STEP), last: Math.round(reach / STEP) }).map((k) => k * STEP);

const within = (places: number[], { length }: Box, push = 0): number[] =>
  places.filter((x) => Math.abs(x - push) <= length / 2 + SKIN);

function laneOf({ source, claims }: FrameStore, box: Box): Promise<Lane> {
  const frame = nearestInTime(source.frames, box.time);
  const lane = { ...box, length: box.length + 2 * (PUSH + GAP) };
  return source.withScans(frame, (scans) => {
    const returns: number[] = [];
    for (const scan of scans) {
      const { obstacleCount, height } = scan.polar.returns;
      for (let i = 0; i < obstacleCount; i++) {
        if (Math.abs(scan.xOf(i) - box.x) > lane.length) continue;
        const [at, above] = [{ x: scan.xOf(i), y: scan.yOf(i) }, height[i] * HEIGHT_STEP];
        if (above < KERB || above > box.height + SKIN || !covers(lane, at, SKIN)) continue;
        if (!claims[frame].some((other) => covers(other, at, SKIN))) returns.push(toLocal(box, at).x);
      }
    }
    return { returns, crossed: stepsWithin(lane.length / 2).filter((x) => isCrossed(scans, box, { x, y: 0 })) };
  });
}

/** The least push along its heading after which the box holds its returns, and no rays cross it. None if it is hidden. */
function pushOf(box: Box, { returns, crossed }: Lane): number | undefined {
  const own = within(returns, box);
  if (own.length === 0 || returns.length < MIN_RETURNS) return undefined;
  const endsAt = (push: number): boolean =>
    within(returns, box, push + Math.sign(push) * GAP).every(
      (x) => Math.sign(push) * (x - push) <= box.length / 2 + SKIN,
    );
  return cheapest(stepsWithin(PUSH).filter(endsAt), (push) => {
    const lost = own.length - within(own, box, push).length;
    const gain = (within(returns, box, push).length - COST.lost * lost) / returns.length;
    return COST.moved * Math.abs(push) + COST.crossed * STEP * within(crossed, box, push).length - gain;
  });
}

/** Metres that the vehicle has come along its heading, from the first box of its stay to each. */
async function shiftsOf(store: FrameStore, stay: Box[]): Promise<number[]> {
  const [since] = stay;
  const looks: { time: number; shift: number }[] = [];
  let [shift, lookedAt] = [0, Infinity];
  for (const box of stay) {
    if (Math.abs(box.time - lookedAt) < PERIOD) continue;
    lookedAt = box.time;
    const push = pushOf(box, await laneOf(store, ahead(box, shift)));
    shift += push ?? 0;
    if (push !== undefined || box === since) looks.push({ time: box.time, shift });
  }
  looks.sort((a, b) => a.time - b.time);
  const shiftAt = (time: number): number => {
    const [a, b, share] = bracket(looks, time);
    return a.shift + share * (b.shift - a.shift);
  };
  return stay.map(({ time }) => {
    const reach = Math.min(SMOOTHING, Math.abs(time - since.time));
    return mean([-1, -0.5, 0, 0.5, 1].map((share) => shiftAt(time + share * reach) - shiftAt(since.time)));
  });
}

/** The boxes of a stay, outward from the first, where their returns push them. Unless it clearly crept, none moves. */
export async function crept(store: FrameStore, stay: Box[]): Promise<Box[]> {
  const shifts = stay[0].length < WALKER.length ? [] : await shiftsOf(store, stay);
  if (shifts.every((shift) => Math.abs(shift) < CREPT)) return stay;
  const boxes = stay.map((box, k) => ahead(box, shifts[k]));
  return boxes.map((box, k) => ({ ...box, ...slopeAt(boxes, k) }));
}

/** Whether a leg slides off an object that stays: while it is partly off the stay's boxes, those hold more returns. */
export async function slidesOff(store: FrameStore, stay: Box[], leg: Box[]): Promise<boolean> {
  const support = async (box: Box): Promise<number> =>
    Math.sqrt(within((await laneOf(store, box)).returns, box).length);
  let gain = 0;
  for (const box of leg) {
    const there = stay.find(({ time }) => time === box.time);
    if (there && distance(there, box) >= CREPT && distance(there, box) < there.length)
      gain += (await support(box)) - (await support(there));
  }
  return gain < 0;
}
