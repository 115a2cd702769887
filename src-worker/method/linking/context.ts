import type { PlanarPose } from '../../../src-shared/geometry/planar';
import type { Box } from '../../../src-shared/model/labels';
import { scoreOf } from '../scoring/scorer';
import { GUIDING } from '../standing/standing';
import { spacedPoses } from '../tracking/path';
import type { MovingTracklet } from '../tracking/tracklet';
import type { Stay } from './stays';
import { Traffic, type Presence } from './traffic';

/** The stays, with what the traffic about them says of their being real and of their headings. */
export function inContext(stays: Stay[], moving: MovingTracklet[], own: Box[][]): Stay[] {
  const presencesOf = (ways: PlanarPose[][]): Presence[] =>
    ways.flatMap((way) => spacedPoses(way).map((pose) => ({ ...pose, owner: way, sureness: 1, stands: false })));
  const waysOf = (walks: boolean): PlanarPose[][] =>
    moving
      .filter((tracklet) => tracklet.score > GUIDING && (tracklet.class === 'pedestrian') === walks)
      .map(({ path }) => path.states);
  const parked = stays
    .filter(({ features }) => features.kind === 'vehicle' && scoreOf(features) > GUIDING)
    .map(({ detection: { box, facing } }) => ({ ...box, owner: box, sureness: Math.tanh(facing / 2), stands: true }));
  const walkers = new Traffic(presencesOf(waysOf(true)));
  const vehicles = new Traffic([...presencesOf([...own, ...waysOf(false)]), ...parked]);

  return stays.map((stay) => {
    const { detection, features } = stay;
    if (features.kind === 'moving') return stay;
    const { values, facing } =
      features.kind === 'vehicle' ? vehicles.ofVehicle(detection.box) : walkers.ofPerson(detection.box);
    return {
      ...stay,
      detection: { ...detection, facing: detection.facing + facing },
      features: { ...features, values: { ...features.values, ...values } },
    };
  });
}
