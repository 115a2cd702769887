import { compose, IDENTITY, invert, type Pose } from '../../../src-shared/geometry/pose';
import type { FixMessage, PoseMessage } from '../../bags';
import type { LocalFrame } from '../../poses/geodetic';
import { trajectoryOf, type PoseAt } from '../../poses/trajectory';
import { trajectoryIn } from './tf';

/** The sensor in the frames of the receiver's antenna and of the Imu. */
interface Mountings {
  onAntenna: Pose;
  onImu: Pose;
}

/** The sensor's poses from a receiver's fixes and an Imu's attitudes, which REP 145 has against east, north and up. */
export function navigated(
  fixes: FixMessage[],
  attitudes: PoseMessage[],
  { onAntenna, onImu }: Mountings,
  world: LocalFrame,
): PoseAt {
  const placeAt = trajectoryOf(
    fixes.map(({ stamp, logTime, place }) => ({ time: stamp || logTime, pose: world.poseOf(place, IDENTITY) })),
  );
  const attitudeAt = trajectoryIn(attitudes);
  const { x, y, z } = invert(onAntenna);
  return (time) => {
    const [place, attitude] = [placeAt(time), attitudeAt(time)];
    if (!place || !attitude) return undefined;
    const atAntenna = compose(place, compose(attitude, { ...onImu, x: 0, y: 0, z: 0 }));
    return compose(atAntenna, { ...IDENTITY, x: -x, y: -y, z: -z });
  };
}
