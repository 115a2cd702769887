import { compose, IDENTITY, invert, type Pose } from '../../../src-shared/geometry/pose';
import { entryOf, groupBy } from '../../../src-shared/groups';
import type { PoseMessage } from '../../bags';
import { apart, trajectoryOf, turnBetween, type PoseAt } from '../../poses/trajectory';

/** One step from a frame to another, with or against the direction that tf gives it in. */
interface Link {
  to: string;
  /** Of the frame that it starts from, in `to`. */
  poseAt: PoseAt;
  /** Set if the two never move against each other. */
  rigid?: Pose;
  /** Metres by which they move against each other. */
  travel: number;
}

/** The names that REP 105, and most localisation packages, give to frames that stand still. Odometry's drift. */
const MAP = /(^|[/_])(map|world|earth|utm|enu)(_(frame|lidar))?$/i;
const ODOMETRY = /(^|[/_])(odom(etry)?(_(frame|lidar|combined|init|\d+))?|camera_init)$/i;

const rankOf = (frame: string): number => (MAP.test(frame) ? 2 : Number(ODOMETRY.test(frame)));

export const isWorldFrame = (frame: string): boolean => rankOf(frame) > 0;

/** Metres. A joint or a wheel moves less against the body that it is on. */
const JOINT_TRAVEL = 2;

export function trajectoryIn(messages: PoseMessage[]): PoseAt {
  return trajectoryOf(messages.map(({ stamp, logTime, pose }) => ({ time: stamp || logTime, pose })));
}

/** From a child to its parent. */
function linkOf(messages: PoseMessage[]): Link {
  const { frame: to, pose, topic } = messages[messages.length - 1];
  const travel = messages.reduce((most, other) => Math.max(most, apart(other.pose, pose)), 0);
  // ROS 1 repeats mountings on /tf, so being constant counts as much as being on /tf_static.
  const constant =
    topic.endsWith('tf_static') || messages.every((other) => travel + turnBetween(other.pose, pose) < 1e-6);
  return constant ? { to, rigid: pose, poseAt: () => pose, travel: 0 } : { to, poseAt: trajectoryIn(messages), travel };
}

function reversed({ poseAt, rigid, travel }: Link, to: string): Link {
  const inverse = (pose: Pose | undefined): Pose | undefined => pose && invert(pose);
  return { to, travel, rigid: inverse(rigid), poseAt: (time) => inverse(poseAt(time)) };
}

function along(path: Link[]): PoseAt {
  return (time) =>
    path.reduce<Pose | undefined>((pose, link) => {
      const next = link.poseAt(time);
      return pose && next && compose(next, pose);
    }, IDENTITY);
}

/** The frames of one robot's tf. Odometry packages publish the world as a child, so links are walked both ways. */
export class TransformGraph {
  /** Each frame's to the parent that it has most often. */
  private readonly upward = new Map<string, Link>();
  private readonly links = new Map<string, Link[]>();

  constructor(messages: PoseMessage[]) {
    for (const [child, own] of groupBy(messages, (message) => message.child ?? '')) {
      const byParent = [...groupBy(own, ({ frame }) => frame).values()].sort((a, b) => b.length - a.length);
      // Earth-centred coordinates have no up, so the frame below them is the world.
      for (const some of byParent.filter(([{ frame, pose }]) => frame !== 'earth' || apart(pose, IDENTITY) < 6e6)) {
        const link = linkOf(some);
        if (!this.upward.has(child)) this.upward.set(child, link);
        entryOf(this.links, child, () => []).push(link);
        entryOf(this.links, link.to, () => []).push(reversed(link, child));
      }
    }
  }

  private ancestry(frame: string): Link[] {
    const chain: Link[] = [];
    const seen = new Set([frame]);
    for (let link = this.upward.get(frame); link && !seen.has(link.to); link = this.upward.get(link.to)) {
      chain.push(link);
      seen.add(link.to);
    }
    return chain;
  }

  /** The shortest path to each frame that can be reached, the nearest first. */
  private reach(frame: string, passable: (link: Link) => boolean = () => true): Map<string, Link[]> {
    const paths = new Map<string, Link[]>([[frame, []]]);
    for (const [from, path] of paths)
      for (const link of this.links.get(from) ?? [])
        if (!paths.has(link.to) && passable(link)) paths.set(link.to, [...path, link]);
    return paths;
  }

  private bolted(frame: string): Map<string, Link[]> {
    return this.reach(frame, ({ rigid, to }) => rigid !== undefined && !isWorldFrame(to));
  }

  /** Up to the topmost parent, unless a better world lies another way. */
  private pathToRoot(frame: string): Link[] {
    const ancestry = this.ancestry(frame);
    const [[world, path]] = [...this.reach(frame)].sort(([a], [b]) => rankOf(b) - rankOf(a));
    const isAbove = world === frame ? ancestry.every(({ rigid }) => rigid) : rankOf(world) === 0;
    return isAbove || !isWorldFrame(world) || ancestry.some(({ to }) => rankOf(to) === rankOf(world)) ? ancestry : path;
  }

  has(frame: string): boolean {
    return this.links.has(frame);
  }

  rootOf(frame: string): string {
    return this.pathToRoot(frame).at(-1)?.to ?? frame;
  }

  moves(frame: string): boolean {
    return this.pathToRoot(frame).some((link) => !link.rigid);
  }

  /** The frame in its root, or in another that it is linked to. */
  poseOf(frame: string, root?: string): PoseAt {
    return along((root === undefined ? undefined : this.reach(frame).get(root)) ?? this.pathToRoot(frame));
  }

  /** The one frame that travels against all that this one is fixed to, if there is just one. */
  travellerFrom(frame: string): string | undefined {
    const travels = (link: Link): boolean => link.travel > JOINT_TRAVEL;
    const fixed = [...this.reach(frame, (link) => !travels(link)).keys()];
    const others = fixed.flatMap((each) => this.links.get(each)?.filter(travels) ?? []);
    return others.length === 1 ? others[0].to : undefined;
  }

  /** Of the frames bolted to this one, the nearest that is named like a LiDAR; else this one. */
  lidarOn(frame: string): string {
    return (
      [...this.bolted(frame).keys()].find((name) => /lidar|velo|laser|livox|ouster|hesai|os_/i.test(name)) ?? frame
    );
  }

  /** The highest frame that this one is bolted to, short of a world frame, and its place there. */
  bodyOf(frame: string): { body: string; mounting: Pose } {
    let [body, mounting] = [frame, IDENTITY];
    for (const { to, rigid } of this.ancestry(frame)) {
      if (!rigid || isWorldFrame(to)) break;
      [body, mounting] = [to, compose(rigid, mounting)];
    }
    return { body, mounting };
  }

  /** `frame` in `other`, if both are bolted to one body. */
  between(other: string, frame: string): Pose | undefined {
    const path = this.bolted(frame).get(other);
    return path && along(path)(0);
  }
}
