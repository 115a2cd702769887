/** A bag's cameras: each image topic that has a CameraInfo, and that tf bolts to the agent's LiDAR. */
import { LOOKING_AHEAD, matrixOf, multiply } from '../../../src-shared/camera/matrix';
import { InputError } from '../../../src-shared/errors';
import { compose, IDENTITY, type Pose } from '../../../src-shared/geometry/pose';
import { groupBy } from '../../../src-shared/groups';
import type { CameraImage, Matrix34 } from '../../../src-shared/model/camera';
import type { Scan } from '../../../src-shared/model/recording';
import type { CalibrationMessage, ImageMessage } from '../../bags';
import { factorised, intrinsicsOf, type Described } from '../../cameras/camera';
import { namespaceOf, scopeOf } from './namespaces';
import type { Topics } from './topics';

export interface CloudTopic {
  topics: Topics;
  cloud: string;
}

const MODELS = ['', 'plumb_bob', 'rational_polynomial', 'equidistant', 'fisheye'];

/** The one nearest above it by name, or else one of the same frame. */
function calibrationOf({ topic, frame }: ImageMessage, all: CalibrationMessage[]): CalibrationMessage | undefined {
  const above = all.filter((info) => scopeOf(topic).startsWith(scopeOf(info.topic)));
  const nearest = above.sort((a, b) => scopeOf(b.topic).length - scopeOf(a.topic).length);
  return [...nearest, ...all].find((info) => info.frame === frame) ?? nearest[0];
}

function lensOf(info: CalibrationMessage, topic: string, place: string): Omit<Described, 'id' | 'images'> {
  const { width, height, model, K, D, P, roi } = info;
  const isRectified = /rect/i.test(topic) && P[0] > 0;
  if (!isRectified && !MODELS.includes(model)) throw new InputError(`${place}: the lens model ${model} is not known`);
  const { intrinsics, fromLidar } = isRectified
    ? factorised(P)
    : { intrinsics: intrinsicsOf(K), fromLidar: matrixOf(IDENTITY) };
  const calibrated = roi.width && roi.height ? { width: roi.width, height: roi.height } : { width, height };
  return {
    place,
    intrinsics: { ...intrinsics, cx: intrinsics.cx - roi.x, cy: intrinsics.cy - roi.y },
    ...(!isRectified && { distortion: D.slice(0, 8), fisheye: /equidistant|fisheye/.test(model) }),
    ...(calibrated.width > 0 && calibrated.height > 0 && { calibrated }),
    fromLidar,
  };
}

class BagCameras {
  constructor(
    private readonly lidar: CloudTopic,
    private readonly scans: Scan[],
    private readonly warnings: string[],
  ) {}

  private lidarIn(frame: string, cloud = this.lidar.cloud): Pose | undefined {
    const { topics } = this.lidar;
    const mounting = topics.transforms.graphFor(cloud).between(frame, topics.frameOf(cloud));
    return mounting && compose(mounting, topics.messagesOn(cloud)[0].origin ?? IDENTITY);
  }

  /** Robots that each have their own tf give their frames the same names. */
  private isAnothers(topic: string, frame: string): boolean {
    const { topics, cloud } = this.lidar;
    const isOurs = this.lidarIn(frame) !== undefined;
    return [...topics.clouds.keys()].some((other) =>
      isOurs
        ? namespaceOf(topic) === namespaceOf(other) &&
          namespaceOf(topic) !== namespaceOf(cloud) &&
          topics.transforms.graphFor(other) !== topics.transforms.graphFor(cloud)
        : this.lidarIn(frame, other),
    );
  }

  private mountingOf(frame: string, place: string): Matrix34 {
    const lidar = this.lidarIn(frame);
    if (!lidar) throw new InputError(`${place}: tf does not say where ${frame} is against the LiDAR`);
    const matrix = matrixOf(lidar);
    // An optical frame's z looks ahead. Simulators often name the camera's body instead, whose z is up.
    if (matrix[10] < 0.5 || /optical/i.test(frame)) return matrix;
    this.warnings.push(`${place}: the z axis of ${frame} points up, so the camera is taken to look along its x`);
    return multiply(LOOKING_AHEAD, matrix);
  }

  private timed(messages: ImageMessage[], place: string): CameraImage[] {
    const { scans, lidar } = this;
    const [start, end] = [scans[0].time - 1, scans[scans.length - 1].time + 1];
    const images = messages.map(({ stamp, logTime, source }) => ({ time: stamp || logTime, source }));
    if (images.some(({ time }) => time > start && time < end)) return images;
    this.warnings.push(`${place}: its stamps are on another clock than the scans, so the times of recording are used`);
    const clouds = lidar.topics.messagesOn(lidar.cloud);
    const first = clouds.find(({ stamp, logTime }) => (stamp || logTime) === scans[0].source.detail?.time) ?? clouds[0];
    return messages.map(({ logTime, source }) => ({ time: logTime - first.logTime + scans[0].time, source }));
  }

  describe(messages: ImageMessage[], info: CalibrationMessage | undefined): Described | undefined {
    const { topic, frame: named } = messages[0];
    const [place, frame] = [`${this.lidar.topics.bag.path} (${topic})`, info?.frame || named];
    if (this.isAnothers(topic, frame)) return undefined;
    // LiDARs publish images too, of range and reflectivity.
    if (!info && !/cam|rgb|colou?r/i.test(topic)) return undefined;
    if (!info) throw new InputError(`${place}: has no CameraInfo`);
    const lens = lensOf(info, topic, place);
    const id = (scopeOf(info.topic).slice(1, -1) || frame).replaceAll('/', '-');
    const fromLidar = multiply(lens.fromLidar, this.mountingOf(frame, place));
    return { ...lens, id, fromLidar, images: this.timed(messages, place) };
  }
}

/** Of the topics that one camera has, raw, compressed or rectified, that with the most images is taken. */
export function bagCameraReaders(
  lidar: CloudTopic,
  scans: Scan[],
  warnings: string[],
): (() => Described | undefined)[] {
  const { images, calibrations } = lidar.topics.bag;
  const cameras = new BagCameras(lidar, scans, warnings);
  const topics = [...groupBy(images, ({ topic }) => topic).values()].filter(([{ topic }]) => !/depth/i.test(topic));
  const byCamera = groupBy(topics, ([first]) => calibrationOf(first, calibrations)?.topic ?? first.topic);
  return [...byCamera.values()].map((own) => {
    const messages = own.reduce((a, b) => (b.length > a.length ? b : a));
    return () => cameras.describe(messages, calibrationOf(messages[0], calibrations));
  });
}
