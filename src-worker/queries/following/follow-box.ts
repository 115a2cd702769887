import { agreeingWith, bareBox, bridge, INSTANT, slopeAt } from '../../../src-shared/edits/boxes';
import type { Box } from '../../../src-shared/model/labels';
import type { SceneQueries } from '../../../src-shared/model/scene';
import { nearestInTime } from '../../../src-shared/timeline';
import { frameSourceOf } from '../../method/detection/frame-source';
import { TRACKS } from '../../method/linking/stage';
import { BAR } from '../../method/scoring/scorer';
import { resultsOf, type Run } from '../../method/stage';
import type { Reach } from '../../method/tracking/follow';
import { boxToGrid, boxToWorld } from '../../method/world';
import { pursueAmong } from './neighbours';
import { occupationOf } from './place';
import { Pursuit } from './pursuit';

/** Seconds outside the range that are looked at too, as they help to tell how the object moves. */
const MARGIN = 2;

async function pursued(run: Run, box: Box, reach: Reach): Promise<Box[]> {
  const tracks = (await resultsOf(run, TRACKS)).flat().map(({ track }) => ({ ...track, id: '' }));
  const moving = tracks.filter(({ motion }) => motion === 'dynamic');
  const labels = tracks.filter(({ confidence }) => confidence >= BAR);
  return pursueAmong(new Pursuit(frameSourceOf(run), moving, reach), labels, box);
}

export async function followBox(run: Run, query: Parameters<SceneQueries['followBox']>[0]): Promise<Box[]> {
  const { frames } = run;
  const { gridPose, time } = frames[nearestInTime(frames, query.box.time)];
  const { start = -Infinity, end = Infinity } = query.range ?? {};
  const wanted = {
    from: query.direction === 'forward' ? time : Math.min(start, time),
    to: query.direction === 'backward' ? time : Math.max(end, time),
  };
  const reach = { from: wanted.from - MARGIN, to: wanted.to + MARGIN };
  const box = { ...boxToGrid(gridPose, bareBox(query.box)), time };
  const found = query.parked
    ? (await occupationOf(frameSourceOf(run), box, reach)).boxes
    : await pursued(run, box, reach);
  const isHeld = ({ x, y, vx, vy }: Box): boolean => x === box.x && y === box.y && vx === 0 && vy === 0;
  const inWorld = found
    .filter((other) => other.time !== time)
    .map((other) =>
      isHeld(other)
        ? { ...bareBox(query.box), time: other.time, vx: 0, vy: 0 }
        : boxToWorld(frames[nearestInTime(frames, other.time)].gridPose, other),
    );
  const seen = [...inWorld, query.box].sort((a, b) => a.time - b.time);
  const boxes = agreeingWith(seen, seen.indexOf(query.box)).flatMap((each, i, all) =>
    i === 0 ? [each] : [...bridge(all[i - 1], each, frames), each],
  );
  const own = boxes.indexOf(query.box);
  if (boxes.length > 1) boxes[own] = { ...query.box, ...slopeAt(boxes, own) };
  return boxes.filter((each, i) => i === own || (each.time > wanted.from - INSTANT && each.time < wanted.to + INSTANT));
}
