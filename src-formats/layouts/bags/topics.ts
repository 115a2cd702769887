import { InputError } from '../../../src-shared/errors';
import { rotationMatrix } from '../../../src-shared/geometry/pose';
import { groupBy } from '../../../src-shared/groups';
import { listed } from '../../../src-shared/wording';
import type { BagContents, CloudMessage, FixMessage, PoseMessage } from '../../bags';
import { apart, turnBetween } from '../../poses/trajectory';
import { namespaceOf, Transforms } from './namespaces';
import { isWorldFrame } from './tf';

/** Where a robot is told to go or to start, which is not where it is. */
const COMMANDS = /(goal|initialpose|target|setpoint)[^/]*$/i;

/** A bag's clouds and poses by topic, and which belong together. */
export class Topics {
  readonly clouds: Map<string, CloudMessage[]>;
  readonly poses: Map<string, PoseMessage[]>;
  /** Of the Imu topics that give an orientation. */
  readonly attitudes: Map<string, PoseMessage[]>;
  /** None unless an Imu gives the attitudes to go with them. */
  readonly fixes: Map<string, FixMessage[]>;
  readonly transforms: Transforms;

  constructor(readonly bag: BagContents) {
    const byTopic = <T extends { topic: string }>(messages: T[]): Map<string, T[]> =>
      groupBy(messages, ({ topic }) => topic);
    const having = (...roles: string[]): PoseMessage[] => bag.poses.filter(({ role }) => roles.includes(role));
    this.clouds = byTopic([...bag.clouds].sort((a, b) => a.logTime - b.logTime));
    this.poses = byTopic(having('odometry', 'pose'));
    // An Imu without a filter, such as the one in a Livox, writes the identity throughout.
    this.attitudes = new Map([...byTopic(having('attitude'))].filter(([, own]) => own.some(({ pose }) => pose.qw < 1)));
    this.fixes = byTopic(this.attitudes.size ? bag.fixes : []);
    this.transforms = new Transforms(
      having('tf'),
      new Map([...this.clouds].map(([name, [{ frame }]]) => [name, frame])),
    );
  }

  /** All that can be named as a source of poses. */
  get poseTopics(): string[] {
    return [...this.poses.keys(), ...this.fixes.keys(), ...this.transforms.topics];
  }

  missing(what = 'point clouds (PointCloud2)'): InputError {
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

  /** The messages say themselves where the sensor is, as Foxglove's can. */
  hasOrigins(topic: string): boolean {
    const messages = this.messagesOn(topic);
    const [{ origin: first, frame }] = messages;
    if (!first) return false;
    const moves = messages.some(({ origin = first }) => apart(origin, first) + turnBetween(origin, first) > 1e-3);
    return moves || (isWorldFrame(frame) && Math.hypot(first.x, first.y, first.z) > 0);
  }

  private areBolted(a: string, b: string): boolean {
    const graph = this.transforms.graphFor(a);
    return (
      graph === this.transforms.graphFor(b) &&
      graph.between(this.frameOf(a), this.frameOf(b)) !== undefined &&
      this.poseCandidates(a).join() === this.poseCandidates(b).join()
    );
  }

  /** The topics by agent: those whose frames differ and are bolted together are the LiDARs of one. */
  byAgent(topics: string[]): string[][] {
    const agents: string[][] = [];
    for (const topic of topics) {
      const isSibling = (other: string): boolean =>
        this.frameOf(other) !== this.frameOf(topic) &&
        !isWorldFrame(this.frameOf(other)) &&
        this.areBolted(topic, other);
      const agent = agents.find((own) => own.every(isSibling));
      if (agent) agent.push(topic);
      else agents.push([topic]);
    }
    return agents;
  }

  /** Each topic is plainly a sensor's own, and not another's cloud again, filtered, merged or registered. */
  private areSensors(topics: string[]): boolean {
    const agents = this.byAgent(topics);
    const firsts = agents.map(([first]) => first);
    const isMerged = (topic: string): boolean =>
      this.transforms.graphFor(topic).bodyOf(this.frameOf(topic)).body === this.frameOf(topic);
    const namespaces = new Set(firsts.map(namespaceOf).filter(Boolean));
    return (
      !topics.some((topic) => isWorldFrame(this.frameOf(topic)) || !this.frameOf(topic)) &&
      agents.every((own) => own.length === 1 || !own.some(isMerged)) &&
      (agents.length === 1 || namespaces.size === agents.length) &&
      firsts.every((a, i) => firsts.slice(0, i).every((b) => !this.areBolted(a, b)))
    );
  }

  /** The cloud topics among the choices, or else all where that leaves nothing to ask. */
  plainClouds(choices: string[]): string[] | undefined {
    const all = [...this.clouds.keys()].sort();
    const chosen = choices.filter((choice) => all.includes(choice));
    return chosen.length ? chosen : all.length === 1 || this.areSensors(all) ? all : undefined;
  }

  /** Of these topics, those in the cloud's namespace; else those in no other cloud's. */
  nearestTo(cloud: string, names: string[]): string[] {
    const own = names.filter((name) => namespaceOf(name) === namespaceOf(cloud));
    const others = [...this.clouds.keys()].map(namespaceOf).filter((other) => other && other !== namespaceOf(cloud));
    return own.length ? own : names.filter((name) => !others.includes(namespaceOf(name)));
  }

  /** The pose topics that could be this cloud's; none where tf places it. */
  poseCandidates(topic: string): string[] {
    const [frame, graph] = [this.frameOf(topic), this.transforms.graphFor(topic)];
    if (this.hasOrigins(topic)) return [];
    const all = [...this.poses].filter(([name]) => !COMMANDS.test(name));
    const namesOf = (some: typeof all): string[] => some.map(([name]) => name);
    if (isWorldFrame(frame))
      return namesOf(all.filter(([, [pose]]) => graph.rootOf(pose.frame) === graph.rootOf(frame)));
    if (graph.moves(frame)) return this.transforms.rivalsFor(topic);
    const bolted = namesOf(all.filter(([, [{ child }]]) => child && graph.between(child, frame)));
    const own = bolted.filter((name) => namespaceOf(topic) && namespaceOf(name) === namespaceOf(topic));
    if (bolted.length) return own.length ? own : bolted;
    const root = graph.rootOf(frame);
    if (isWorldFrame(root) || all.some(([, [pose]]) => pose.frame === root)) return [];
    const near = this.nearestTo(topic, namesOf(all));
    return near.length ? near : this.nearestTo(topic, [...this.fixes.keys()]);
  }

  /** Nothing in the bag places this cloud. A sensor that tf tilts is on a mast, and needs that tilt to be level. */
  lacksPoses(topic: string): boolean {
    const [frame, graph] = [this.frameOf(topic), this.transforms.graphFor(topic)];
    const upright = rotationMatrix(graph.bodyOf(frame).mounting)[8] > Math.cos(0.2);
    const isPlaced = graph.moves(frame) || graph.travellerFrom(frame) !== undefined || this.hasOrigins(topic);
    return upright && !isPlaced && !isWorldFrame(frame) && !isWorldFrame(graph.rootOf(frame));
  }
}
