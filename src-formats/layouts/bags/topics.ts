import { groupBy } from '../../../src-shared/groups';
import { InputError } from '../../../src-shared/errors';
import { compose, IDENTITY, rotationMatrix, type Pose } from '../../../src-shared/geometry/pose';
import type { Scan } from '../../../src-shared/model/recording';
import { listed } from '../../../src-shared/wording';
import type { BagContents, CloudMessage, PoseMessage } from '../../bags';
import { placeScans, type PoseAt, type TimedSource } from '../../poses/trajectory';
import { isWorldFrame, trajectoryIn, TransformTree } from './tf';

/** Where a robot is told to go or to start, which is not where it is. */
const COMMANDS = /(goal|initialpose|target|setpoint)[^/]*$/i;

/** The first part of a topic's name, if it has several. */
function namespaceOf(topic: string): string {
  return /^\/?([^/]+)\//.exec(topic)?.[1] ?? '';
}

/** For the agents that these topics are: their namespaces if those tell them apart. */
export function agentNames(topics: string[]): string[] {
  const namespaces = topics.map(namespaceOf);
  const distinct = new Set(namespaces.filter(Boolean)).size === topics.length;
  return distinct ? namespaces : topics.map((topic) => topic.replace(/^\//, '').replaceAll('/', '-'));
}

/** A bag's clouds and poses by topic, and which belong together. */
export class Topics {
  readonly clouds: Map<string, CloudMessage[]>;
  readonly poses: Map<string, PoseMessage[]>;
  /** Those of tf. */
  readonly transformTopics: string[];
  private readonly tree: TransformTree;

  constructor(readonly bag: BagContents) {
    this.clouds = groupBy(bag.clouds, ({ topic }) => topic);
    this.poses = groupBy(
      bag.poses.filter(({ role }) => role !== 'tf'),
      ({ topic }) => topic,
    );
    this.transformTopics = [...new Set(bag.poses.filter(({ role }) => role === 'tf').map(({ topic }) => topic))];
    this.tree = new TransformTree(bag.poses);
  }

  missing(what: string): InputError {
    const topics = [...new Set(this.bag.topics.map(({ name, type }) => `${name} (${type})`))];
    return new InputError(
      `${this.bag.path}: has no ${what}. ${topics.length ? `Its topics are ${listed(topics, 40)}` : 'It has no topics'}`,
    );
  }

  messagesOn(topic: string): CloudMessage[] {
    const messages = this.clouds.get(topic);
    if (!messages) throw this.missing(`point clouds on ${topic}`);
    return messages;
  }

  frameOf(topic: string): string {
    return this.messagesOn(topic)[0].frame;
  }

  /** Each topic is the only one of its namespace and has a sensor frame of its own, as when one bag holds a fleet. */
  private get oneCloudAnAgent(): boolean {
    const topics = [...this.clouds.keys()];
    const distinct = (names: string[]): boolean => new Set(names).size === topics.length && !names.includes('');
    const frames = topics.map((topic) => this.frameOf(topic));
    const bodies = frames.map((frame) => this.tree.bodyOf(frame).body);
    return distinct(topics.map(namespaceOf)) && distinct(bodies) && !frames.some(isWorldFrame);
  }

  /** The cloud topics among the choices, or else all where that leaves nothing to ask. */
  plainClouds(choices: string[]): string[] | undefined {
    const all = [...this.clouds.keys()].sort();
    const chosen = choices.filter((choice) => all.includes(choice));
    return chosen.length ? chosen : all.length === 1 || this.oneCloudAnAgent ? all : undefined;
  }

  /** The pose topics that could be this cloud's; none where tf places it. */
  poseCandidates(topic: string): string[] {
    const frame = this.frameOf(topic);
    if (this.tree.moves(frame) || isWorldFrame(frame)) return [];
    const all = [...this.poses].filter(([name]) => !COMMANDS.test(name));
    const bolted = all.filter(([, [{ child }]]) => child && this.tree.between(child, frame));
    if (bolted.length) return bolted.map(([name]) => name);
    const root = this.tree.rootOf(frame);
    if (isWorldFrame(root) || all.some(([, [pose]]) => pose.frame === root)) return [];
    const names = all.map(([name]) => name);
    const own = names.filter((name) => namespaceOf(name) === namespaceOf(topic));
    if (own.length) return own;
    const others = [...this.clouds.keys()]
      .map(namespaceOf)
      .filter((namespace) => namespace && namespace !== namespaceOf(topic));
    return names.filter((name) => !others.includes(namespaceOf(name)));
  }

  /** Nothing in the bag places this cloud. A sensor that tf tilts is on a mast, and needs that tilt to be level. */
  lacksPoses(topic: string): boolean {
    const frame = this.frameOf(topic);
    const upright = rotationMatrix(this.tree.bodyOf(frame).mounting)[8] > Math.cos(0.2);
    return upright && !this.tree.moves(frame) && !isWorldFrame(frame) && !isWorldFrame(this.tree.rootOf(frame));
  }

  private mountingOn(poseTopic: string, child: string | undefined, frame: string, warnings: string[]): Pose {
    const known = child ? this.tree.between(child, frame) : undefined;
    if (known) return known;
    const { body, mounting } = this.tree.bodyOf(frame);
    if (child)
      warnings.push(
        `${this.bag.path}: ${poseTopic} follows ${child}, and tf does not say where ${frame} is on it; it is taken to be ${body}`,
      );
    return mounting;
  }

  /** `mounted`: the user gives the sensor's place on what the poses follow, so the bag's is not applied. */
  private poseAt(topic: string, poseTopic: string | undefined, mounted: boolean, warnings: string[]): PoseAt {
    const frame = this.frameOf(topic);
    if (poseTopic === undefined || this.transformTopics.includes(poseTopic)) {
      const root = this.tree.rootOf(frame);
      if (isWorldFrame(frame))
        warnings.push(
          `${this.bag.path}: the clouds on ${topic} are already in the world frame "${frame}". Rays are cast from the sensor, so choose its own topic`,
        );
      else if (!this.tree.moves(frame) && !isWorldFrame(root))
        warnings.push(
          `${this.bag.path}: has no poses for ${topic}, so its sensor is taken to stand still in the frame "${root}"`,
        );
      return this.tree.poseOf(mounted ? this.tree.bodyOf(frame).body : frame);
    }
    const messages = this.poses.get(poseTopic);
    if (!messages) throw this.missing(`poses on ${poseTopic}`);
    const mounting = mounted ? IDENTITY : this.mountingOn(poseTopic, messages[0].child, frame, warnings);
    const [bodyAt, worldAt] = [trajectoryIn(messages), this.tree.poseOf(messages[0].frame)];
    return (time) => {
      const [body, world] = [bodyAt(time), worldAt(time)];
      return body && world && compose(world, compose(body, mounting));
    };
  }

  /** With their own stamps, or the recorder's times where they have none. */
  timedClouds(topic: string, clock: 'stamp' | 'logTime' = 'stamp'): TimedSource[] {
    return this.messagesOn(topic).map((message) => {
      const { stamp, logTime, source } = message;
      return {
        time: message[clock] || logTime,
        source: { ...source, detail: { ...source.detail, time: stamp || logTime } },
      };
    });
  }

  scans(topic: string, poseTopic: string | undefined, warnings: string[], mounted = false): Scan[] {
    const poseAt = this.poseAt(topic, poseTopic, mounted, warnings);
    const [stamped, logged] = [this.timedClouds(topic), this.timedClouds(topic, 'logTime')];
    // A sensor that was never synchronised stamps its clouds with the time since it was switched on.
    const otherClock = !stamped.some(({ time }) => poseAt(time)) && logged.some(({ time }) => poseAt(time));
    if (otherClock)
      warnings.push(
        `${this.bag.path}: the stamps on ${topic} are on another clock than the poses, so the times of recording are used`,
      );
    return placeScans(otherClock ? logged : stamped, poseAt, `${this.bag.path} (${poseTopic ?? 'tf'})`, warnings);
  }
}
