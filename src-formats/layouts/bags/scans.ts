/** A cloud topic's scans, with their times and poses. */
import { compose, IDENTITY, invert, type Pose } from '../../../src-shared/geometry/pose';
import type { Scan } from '../../../src-shared/model/recording';
import { listed } from '../../../src-shared/wording';
import type { FixMessage, PoseMessage } from '../../bags';
import { refuse, type Findings } from '../../findings';
import type { LocalFrame } from '../../poses/geodetic';
import { soundTimes } from '../../poses/sound-times';
import { placeScans, type PoseAt, type TimedSource } from '../../poses/trajectory';
import { navigated } from './navigation';
import { isWorldFrame, trajectoryIn, type TransformGraph } from './tf';
import type { Topics } from './topics';

export interface TopicChoice {
  cloud: string;
  poses?: string;
  /** The user gives the sensor's place on what the poses follow, so the bag's is not applied. */
  mounted?: boolean;
  /** Seconds added to the clouds' times. */
  delay?: number;
  /** The user says which frame the points are in, whatever its name. */
  frameStated?: boolean;
}

export interface BagContext extends Findings {
  frame: LocalFrame;
}

export const BY_STAMPS = "the messages' stamps";

/** With their own stamps, or the recorder's times where they have none. */
export function timedClouds(
  topics: Topics,
  { cloud, delay = 0 }: TopicChoice,
  findings: Findings,
  clock: 'stamp' | 'logTime' = 'stamp',
): TimedSource[] {
  const messages = topics.messagesOn(cloud);
  const frames = [...new Set(messages.map(({ frame }) => frame))];
  if (frames.length > 1)
    refuse(
      findings,
      `${topics.bag.path}: the clouds on ${cloud} are in several frames (${listed(frames, 4)}), but are read as one sensor's. Give each LiDAR a topic of its own`,
    );
  const given = messages.map((message) => message[clock] || message.logTime);
  const times = soundTimes(given, `${topics.bag.path} (${cloud})`, findings, 'Cut the bag there');
  return messages.map(({ stamp, logTime, source }, i) => ({
    time: times[i] + delay,
    source: { ...source, detail: { ...source.detail, time: stamp || logTime } },
  }));
}

class Placement {
  private readonly frame: string;
  private readonly graph: TransformGraph;

  constructor(
    private readonly topics: Topics,
    private readonly choice: TopicChoice,
    private readonly context: BagContext,
  ) {
    this.frame = topics.frameOf(choice.cloud);
    this.graph = topics.transforms.graphFor(choice.cloud, choice.poses);
  }

  private warn(warning: string): void {
    this.context.warnings.push(`${this.topics.bag.path}: ${warning}`);
  }

  /** The points are in the world, so that the sensor is something else than their frame. */
  private get isRegistered(): boolean {
    return isWorldFrame(this.frame) && !this.topics.hasOrigins(this.choice.cloud);
  }

  private mountingOn(topic: string, child: string | undefined): Pose {
    const { graph } = this;
    const frame = this.isRegistered ? child && graph.lidarOn(child) : this.frame;
    if (frame === undefined) return IDENTITY;
    const known = child ? graph.between(child, this.choice.mounted ? child : frame) : undefined;
    if (known || this.choice.mounted) return known ?? IDENTITY;
    const { body, mounting } = graph.bodyOf(frame);
    if (child)
      this.warn(`${topic} follows ${child}, and tf does not say where ${frame} is on it; it is taken to be ${body}`);
    return mounting;
  }

  private byPoses(topic: string, messages: PoseMessage[]): PoseAt {
    const mounting = this.mountingOn(topic, messages[0].child);
    const [bodyAt, worldAt] = [trajectoryIn(messages), this.graph.poseOf(messages[0].frame)];
    return (time) => {
      const [body, world] = [bodyAt(time), worldAt(time)];
      return body && world && compose(world, compose(body, mounting));
    };
  }

  private byFixes(topic: string, fixes: FixMessage[]): PoseAt {
    const { attitudes } = this.topics;
    const names = [...attitudes.keys()].sort();
    const [imu = names[0]] = this.topics.nearestTo(topic, names);
    const messages = attitudes.get(imu) ?? [];
    if (names.length > 1) this.warn(`of ${names.join(', ')}, the attitude is taken from ${imu}`);
    const onImu = this.mountingOn(imu, messages[0].frame);
    const onAntenna = this.mountingOn(topic, fixes[0].frame);
    return navigated(fixes, messages, { onAntenna, onImu }, this.context.frame);
  }

  /** Undefined where the clouds are in the world, and tf has no one thing that moves in it. */
  private byTransforms(): PoseAt | undefined {
    const { frame, graph, choice } = this;
    const traveller = graph.travellerFrom(frame);
    if (this.isRegistered) return traveller === undefined ? undefined : graph.poseOf(graph.lidarOn(traveller));
    const [root, placed] = [graph.rootOf(frame), choice.mounted ? graph.bodyOf(frame).body : frame];
    if (graph.moves(frame) || isWorldFrame(root) || this.topics.hasOrigins(choice.cloud)) return graph.poseOf(placed);
    this.warn(
      traveller === undefined
        ? `has no poses for ${choice.cloud}, so its sensor is taken to stand still in the frame "${root}"`
        : `tf has no world above ${frame}, so "${traveller}", which moves against it, is taken for the world`,
    );
    return graph.poseOf(placed, traveller);
  }

  private sensorAt(): PoseAt | undefined {
    const { topics, choice } = this;
    if (choice.poses === undefined || topics.transforms.topics.includes(choice.poses)) return this.byTransforms();
    const [poses, fixes] = [topics.poses.get(choice.poses), topics.fixes.get(choice.poses)];
    if (poses) return this.byPoses(choice.poses, poses);
    if (fixes) return this.byFixes(choice.poses, fixes);
    throw topics.missing(`poses on ${choice.poses}`);
  }

  scans(): Scan[] {
    const { topics, choice, context, frame } = this;
    const [sensorAt, frameAt] = [this.sensorAt(), this.graph.poseOf(frame)];
    const poseAt = sensorAt ?? frameAt;
    const own: Findings = { warnings: [], refusals: [] };
    let timed = timedClouds(topics, choice, own);
    // A sensor that was never synchronised stamps its clouds with the time since it was switched on.
    if (
      !timed.some(({ time }) => poseAt(time)) &&
      topics.messagesOn(choice.cloud).some(({ logTime }) => poseAt(logTime))
    ) {
      this.warn(
        `the stamps on ${choice.cloud} are on another clock than the poses, so the times of recording are used`,
      );
      timed = timedClouds(topics, choice, context, 'logTime');
    } else {
      context.warnings.push(...own.warnings);
      context.refusals.push(...own.refusals);
    }
    const origins = new Map(topics.messagesOn(choice.cloud).map(({ origin }, i) => [timed[i].time, origin]));
    const scans = placeScans(timed, poseAt, `${topics.bag.path} (${choice.poses ?? 'tf'})`, context.warnings);
    if (!this.isRegistered || choice.frameStated)
      return scans.map((scan) => {
        const origin = origins.get(scan.time);
        return origin ? { ...scan, pose: compose(scan.pose, origin) } : scan;
      });
    const outcome = sensorAt
      ? `They were moved to the sensor that ${choice.poses ?? 'tf'} places`
      : 'Rays are cast from the sensor, so choose its own topic';
    this.warn(`the clouds on ${choice.cloud} are already in the world frame "${frame}". ${outcome}`);
    if (!sensorAt) return scans;
    return scans.map((scan) => {
      const transform = compose(invert(scan.pose), frameAt(scan.time) ?? IDENTITY);
      return { ...scan, source: { ...scan.source, transform, pointTime: false } };
    });
  }
}

export function scansOn(topics: Topics, choice: TopicChoice, context: BagContext): Scan[] {
  return new Placement(topics, choice, context).scans();
}
