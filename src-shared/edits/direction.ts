/** The checks of which way a track points. */
import { distance, toLocal, wrapAngle } from '../geometry/planar';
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

/** Flags the standing vehicles that point otherwise than all who drive through their place. */
export function checkLanes(tracks: Track[]): Flag[] {
  const vehicles = tracks.filter((track) => VEHICLES.includes(track.class));
  const traffic: Box[] = [];
  for (const box of vehicles.flatMap(({ boxes }) => boxes))
    if (isUnderWay(box) && (traffic.length === 0 || distance(box, traffic[traffic.length - 1]) > LANE.along))
      traffic.push({ ...box, yaw: courseOf(box) });
  return vehicles.flatMap((track): Flag[] => {
    if (track.agent || track.boxes.some(isUnderWay)) return [];
    const box = track.boxes[track.boxes.length >> 1];
    const turns = traffic
      .filter((passing) => {
        if (distance(passing, box) > LANE.along + LANE.across) return false;
        const { x, y } = toLocal(passing, box);
        return Math.abs(x) <= LANE.along && Math.abs(y) <= LANE.across;
      })
      .map(({ yaw }) => turnFrom(box, yaw));
    if (turns.length === 0 || turns.some((turn) => turn <= LANE.angle)) return [];
    return [{ kind: 'direction', message: `Points ${wayOf(Math.min(...turns))} its lane`, box, tracks: [track.id] }];
  });
}
