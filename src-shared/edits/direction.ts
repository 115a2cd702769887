/** The checks of which way a track points. */
import { distance, toLocal, wrapAngle, type PlanarPose } from '../geometry/planar';
import { entryOf, groupBy } from '../groups';
import type { Box, Track } from '../model/labels';
import { bareBox } from './boxes';
import type { Flag } from './flag';

/** From this speed, in m/s, a vehicle points within this many radians of where it goes, in most of its boxes. */
const MOTION = { speed: 1.5, angle: 0.8, boxes: 5 };
/** Nobody reverses at this speed, in m/s. */
const REVERSING = 4;
/** A vehicle stands in a lane if others drive within these metres of its centre, along their way and across it. */
const LANE = { along: 3, across: 1.5, angle: 0.8 };
/** A lane runs straight on for these metres, and holds what is parallel to it within this cosine. So many make a row. */
const LINE = { along: 25, parallel: 0.97, row: 2 };
const VEHICLES = ['car', 'van', 'truck', 'bus'];

const isUnderWay = ({ vx, vy }: Box): boolean => Math.hypot(vx, vy) >= MOTION.speed;
const courseOf = ({ vx, vy }: Box): number => Math.atan2(vy, vx);
const turnFrom = (box: Box, course: number): number => Math.abs(wrapAngle(box.yaw - course));
const wayOf = (turn: number): string => (turn > (3 * Math.PI) / 4 ? 'against' : 'across');

/** A car may reverse into a gap, so only a track that points astray mostly, or at speed, is flagged. */
export function checkMotion(track: Track): Flag | undefined {
  if (track.class === 'pedestrian' || track.agent) return undefined;
  const moving = track.boxes.filter(isUnderWay);
  const astray = moving.filter((box) => turnFrom(box, courseOf(box)) > MOTION.angle);
  const wrong =
    astray.length >= moving.length / 2 ? astray : astray.filter(({ vx, vy }) => Math.hypot(vx, vy) >= REVERSING);
  if (wrong.length < MOTION.boxes) return undefined;
  const box = wrong[wrong.length >> 1];
  const message = `Points ${wayOf(turnFrom(box, courseOf(box)))} its motion`;
  return { kind: 'direction', message, box, tracks: [track.id] };
}

const knownPasses = new WeakMap<Track['boxes'], PlanarPose[]>();

/** Places along the way that the boxes drive, each with its course. None if they stand. */
function passesOf({ boxes }: Track): PlanarPose[] {
  return entryOf(knownPasses, boxes, () => {
    const passes: PlanarPose[] = [];
    for (const box of boxes.filter(isUnderWay))
      if (passes.length === 0 || distance(box, passes[passes.length - 1]) > LANE.along)
        passes.push({ x: box.x, y: box.y, yaw: courseOf(box) });
    return passes;
  });
}

/** Metres: the side of the squares by which passes are looked up. */
const SQUARE = LINE.along + LANE.across;
const squareOf = (x: number, y: number): string => `${Math.floor(x / SQUARE)} ${Math.floor(y / SQUARE)}`;
const AROUND = [-SQUARE, 0, SQUARE].flatMap((x) => [-SQUARE, 0, SQUARE].map((y) => ({ x, y })));

/** Finds the poses that may be near enough to a place to say anything of it. */
function finderOf<T extends PlanarPose>(poses: T[]): (place: Box) => T[] {
  const squares = groupBy(poses, ({ x, y }) => squareOf(x, y));
  return (place) => AROUND.flatMap(({ x, y }) => squares.get(squareOf(place.x + x, place.y + y)) ?? []);
}

/** `along` is how far the other's lane reaches if the box is not parallel to it. */
function isInLane(box: Box, other: PlanarPose, along: number): boolean {
  const { x, y } = toLocal(other, box);
  const isParallel = Math.abs(Math.cos(box.yaw - other.yaw)) >= LINE.parallel;
  return Math.abs(x) < (isParallel ? LINE.along : along) && Math.abs(y) <= LANE.across;
}

/** Flags the standing vehicles that point otherwise than all who drive in their lane, or else than their whole row. */
export function checkLanes(tracks: Track[]): Flag[] {
  const vehicles = tracks.filter((track) => VEHICLES.includes(track.class));
  const standing = vehicles
    .filter((track) => !track.agent && passesOf(track).length === 0)
    .map(({ id, boxes }) => ({ ...boxes[boxes.length >> 1], id }));
  const [passesNear, standingNear] = [finderOf(vehicles.flatMap(passesOf)), finderOf(standing)];
  return standing.flatMap((box): Flag[] => {
    const passes = passesNear(box).filter((pass) => isInLane(box, pass, LANE.along));
    const row = standingNear(box).filter((other) => other !== box && isInLane(box, other, 0));
    const witnesses = passes.length > 0 ? passes : row.length >= LINE.row ? row : [];
    const turn = Math.min(...witnesses.map(({ yaw }) => turnFrom(box, yaw)));
    if (witnesses.length === 0 || turn <= LANE.angle) return [];
    const message = `Points ${wayOf(turn)} its ${passes.length > 0 ? 'lane' : 'row'}`;
    return [{ kind: 'direction', message, box: bareBox(box), tracks: [box.id] }];
  });
}
