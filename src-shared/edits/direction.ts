/** The checks of which way a track points. */
import { distance, toLocal, wrapAngle, type PlanarPose } from '../geometry/planar';
import { entryOf, groupBy } from '../groups';
import type { Box, Track } from '../model/labels';
import type { Flag } from './flag';

/** From this speed, in m/s, a vehicle points within this many radians of where it goes, in most of its boxes. */
const MOTION = { speed: 1.5, angle: 0.8, boxes: 5 };
/** A vehicle stands in a lane if others drive within these metres of its centre, along their way and across it. */
const LANE = { along: 3, across: 1.5, angle: 0.8 };
const VEHICLES = ['car', 'van', 'truck', 'bus'];

const isUnderWay = ({ vx, vy }: Box): boolean => Math.hypot(vx, vy) >= MOTION.speed;
const courseOf = ({ vx, vy }: Box): number => Math.atan2(vy, vx);
const turnFrom = (box: Box, course: number): number => Math.abs(wrapAngle(box.yaw - course));
const wayOf = (turn: number): string => (turn > (3 * Math.PI) / 4 ? 'against' : 'across');

/** A car may reverse into a gap, so only a track that mostly points astray is flagged. */
export function checkMotion(track: Track): Flag | undefined {
  if (track.class === 'pedestrian' || track.agent) return undefined;
  const moving = track.boxes.filter(isUnderWay);
  const astray = moving.filter((box) => turnFrom(box, courseOf(box)) > MOTION.angle);
  if (astray.length < Math.max(MOTION.boxes, moving.length / 2)) return undefined;
  const box = astray[astray.length >> 1];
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
const SQUARE = LANE.along + LANE.across;
const squareOf = (x: number, y: number): string => `${Math.floor(x / SQUARE)} ${Math.floor(y / SQUARE)}`;
const AROUND = [-SQUARE, 0, SQUARE].flatMap((x) => [-SQUARE, 0, SQUARE].map((y) => ({ x, y })));

/** Flags the standing vehicles that point otherwise than all who drive through their place. */
export function checkLanes(tracks: Track[]): Flag[] {
  const vehicles = tracks.filter((track) => VEHICLES.includes(track.class));
  const traffic = groupBy(vehicles.flatMap(passesOf), ({ x, y }) => squareOf(x, y));
  return vehicles.flatMap((track): Flag[] => {
    if (track.agent || passesOf(track).length > 0) return [];
    const box = track.boxes[track.boxes.length >> 1];
    const turns = AROUND.flatMap(({ x, y }) => traffic.get(squareOf(box.x + x, box.y + y)) ?? [])
      .filter((passing) => {
        const { x, y } = toLocal(passing, box);
        return Math.abs(x) <= LANE.along && Math.abs(y) <= LANE.across;
      })
      .map(({ yaw }) => turnFrom(box, yaw));
    if (turns.length === 0 || turns.some((turn) => turn <= LANE.angle)) return [];
    return [{ kind: 'direction', message: `Points ${wayOf(Math.min(...turns))} its lane`, box, tracks: [track.id] }];
  });
}
