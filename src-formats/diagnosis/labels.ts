import { distance } from '../../src-shared/geometry/planar';
import { IDENTITY } from '../../src-shared/geometry/pose';
import { groupBy } from '../../src-shared/groups';
import type { Box } from '../../src-shared/model/labels';
import type { ImportedLabels, Recording, Scan } from '../../src-shared/model/recording';
import { lidarsOf } from '../../src-shared/model/lidars';
import { nearestInTime } from '../../src-shared/timeline';
import { counted } from '../../src-shared/wording';
import { apart, spanOf } from '../poses/trajectory';
import { placedPoints, spread, tryCloud } from '../evidence/samples';

const FRAMES_SAMPLED = 5;
/** Metres from a sensor within which an object in view has returns. */
const IN_RANGE = 60;
/** Data sets label some hidden objects; more than this share of empty boxes is a fault of placement. */
const USUAL_EMPTY_SHARE = 0.3;

/** The lowest part of a box is left out: a misplaced box still holds the ground. */
function holdsAPoint(box: Box, points: Float64Array, delay: number): boolean {
  const [cos, sin, x, y] = [Math.cos(box.yaw), Math.sin(box.yaw), box.x + box.vx * delay, box.y + box.vy * delay];
  const [bottom, top] = [box.z - box.height * 0.3, box.z + box.height / 2 + 0.1];
  for (let i = 0; i < points.length; i += 3) {
    const [dx, dy, z] = [points[i] - x, points[i + 1] - y, points[i + 2]];
    if (
      z > bottom &&
      z < top &&
      Math.abs(cos * dx + sin * dy) < box.length / 2 + 0.2 &&
      Math.abs(cos * dy - sin * dx) < box.width / 2 + 0.2
    )
      return true;
  }
  return false;
}

export async function labelFaults({ agents }: Recording, { tracks }: ImportedLabels): Promise<string[]> {
  const boxes = tracks.flatMap((track) => track.boxes).filter((box) => !box.ignore);
  if (!boxes.length) return ['The labels have no boxes'];
  // Until a run has estimated the poses, labels in the world cannot be checked.
  if (agents[0].odometry && agents[0].scans.every(({ pose }) => apart(pose, IDENTITY) === 0)) return [];
  const scansAt = (time: number): Scan[] =>
    agents
      .flatMap(lidarsOf)
      .map(({ scans }) => scans[nearestInTime(scans, time)])
      .filter((scan) => Math.abs(scan.time - time) < 0.11);
  const frames = [...groupBy(boxes, ({ time }) => time)]
    .filter(([time]) => scansAt(time).length > 0)
    .sort(([a], [b]) => a - b);
  if (!frames.length)
    return [
      `The labels, from ${spanOf(boxes)}, are not at the time of any scan (${spanOf(agents.flatMap(({ scans }) => scans))})`,
    ];

  let [checked, empty] = [0, 0];
  for (const [time, frame] of spread(frames, FRAMES_SAMPLED)) {
    const scans = scansAt(time);
    let unseen = frame.filter((box) => scans.some(({ pose }) => distance(pose, box) < IN_RANGE));
    checked += unseen.length;
    for (const scan of scans) {
      const cloud = unseen.length ? await tryCloud(scan) : '';
      if (typeof cloud === 'string') continue;
      const points = placedPoints(cloud, scan.pose);
      unseen = unseen.filter((box) => !holdsAPoint(box, points, scan.time - time));
    }
    empty += unseen.length;
  }
  const advice = 'Are they in the world frame, with z at their centre, and on the same clock as the scans?';
  if (!checked)
    return [`The labels contain no points: none of those sampled is within ${IN_RANGE} m of a sensor. ${advice}`];
  return empty > USUAL_EMPTY_SHARE * checked
    ? [`Of ${counted(checked, 'label')} sampled, ${empty} contain no points. ${advice}`]
    : [];
}
