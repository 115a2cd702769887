import { distance, fromLocal } from '../../src-shared/geometry/planar';
import { headingOf } from '../../src-shared/geometry/pose';
import { groupBy } from '../../src-shared/groups';
import { regionAt } from '../../src-shared/metrics/region';
import type { Box, Track } from '../../src-shared/model/labels';
import type { Agent, ImportedLabels } from '../../src-shared/model/recording';
import { nearestInTime } from '../../src-shared/timeline';
import { sensorPose } from '../labels/placement';

/** Metres between centres within which a box is the vehicle's own. */
const SAME_VEHICLE = 1.5;

/**
 * A recording vehicle's box comes from its poses, so finding it is no merit; and most data sets do not label it, which
 * would make it a fault. Its boxes are marked as ignored, and added where the labelled region lacks them.
 */
export function ignoringOwnVehicles(labels: ImportedLabels, agents: Agent[]): ImportedLabels {
  const frames = [
    ...groupBy(
      labels.tracks.flatMap((track) => track.boxes),
      ({ time }) => time,
    ),
  ].sort(([a], [b]) => a - b);
  const own = new Set<Box>();
  const added: Track[] = [];
  for (const agent of agents) {
    const { id, body, scans } = agent;
    if (!body) continue;
    const boxes: Box[] = [];
    for (const [time, labelled] of frames) {
      if (Math.abs(scans[nearestInTime(scans, time)].time - time) > 0.2) continue;
      const pose = sensorPose(agent, time);
      const centre = fromLocal({ ...pose, yaw: headingOf(pose) }, body);
      const match = labelled.find((box) => distance(box, centre) < SAME_VEHICLE);
      if (match) own.add(match);
      else if (regionAt(labels.region, agents, time)(centre))
        boxes.push({
          ...body,
          ...centre,
          time,
          z: pose.z - 0.3 - body.height / 2,
          yaw: headingOf(pose) + body.yaw,
          vx: 0,
          vy: 0,
          ignore: true,
        });
    }
    if (boxes.length) added.push({ id: `recording-${id}`, class: 'car', motion: 'dynamic', agent: id, boxes });
  }
  const marked = labels.tracks.map((track) => ({
    ...track,
    boxes: track.boxes.map((box) => (own.has(box) ? { ...box, ignore: true } : box)),
  }));
  return { ...labels, tracks: [...marked, ...added] };
}
