import { distance, type Point2 } from '../../../src-shared/geometry/planar';
import type { Pose } from '../../../src-shared/geometry/pose';
import { sum } from '../../../src-shared/statistics';
import type { FrameSource } from './frame-source';
import { BAND_BOTTOM } from '../observation/layers';
import { expectedReturns, viewOf, type SensorModel } from '../sensor-model';

/** Where a scan was taken, in the grid's plane, and by what. */
export interface Viewpoint extends Point2 {
  pose: Pose;
  model: SensorModel;
}

export function viewpointsAt(source: FrameSource, frame: number): Promise<Viewpoint[]> {
  return Promise.all(
    source.frames[frame].scans.map(async ({ agent, scan }) => {
      const { x, y } = source.placements[agent][scan];
      return { x, y, pose: source.agents[agent].scans[scan].pose, model: await source.sensorOf({ agent, scan }) };
    }),
  );
}

/** The points that the scans should have on a solid thing of this width and height, if nothing hides it. */
export function expectedPoints(viewpoints: Viewpoint[], place: Point2, width: number, height: number): number {
  return sum(
    viewpoints.map(({ x, y, pose, model }) =>
      expectedReturns(
        model,
        { range: distance({ x, y }, place), width, bottom: BAND_BOTTOM, top: height },
        viewOf(pose, Math.atan2(place.y - y, place.x - x)),
      ),
    ),
  );
}
