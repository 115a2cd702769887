import { compose, IDENTITY, invert, type Pose } from '../../../src-shared/geometry/pose';
import type { PoseMessage } from '../../bags';
import { groupBy } from '../../../src-shared/groups';
import { apart, trajectoryOf, turnBetween, type PoseAt } from '../../poses/trajectory';

interface Link {
  parent: string;
  poseAt: PoseAt;
  /** Set if the child never moves against its parent. */
  rigid?: Pose;
}

/** The names that REP 105, and most localisation packages, give to frames that stand still. */
export function isWorldFrame(frame: string): boolean {
  return /(^|[/_])(map|world|odom|earth|utm|enu|camera_init)$/i.test(frame);
}

export function trajectoryIn(messages: PoseMessage[]): PoseAt {
  return trajectoryOf(messages.map(({ stamp, logTime, pose }) => ({ time: stamp || logTime, pose })));
}

function linkOf(messages: PoseMessage[]): Link {
  const parents = [...groupBy(messages, ({ frame }) => frame).values()];
  const usual = parents.reduce((a, b) => (b.length > a.length ? b : a));
  const { frame: parent, pose, topic } = usual[usual.length - 1];
  // ROS 1 repeats mountings on /tf, so being constant counts as much as being on /tf_static.
  const constant =
    topic.endsWith('tf_static') ||
    usual.every((other) => apart(other.pose, pose) + turnBetween(other.pose, pose) < 1e-6);
  return constant ? { parent, rigid: pose, poseAt: () => pose } : { parent, poseAt: trajectoryIn(usual) };
}

export class TransformTree {
  private readonly links = new Map<string, Link>();

  constructor(messages: PoseMessage[]) {
    for (const [child, own] of groupBy(
      messages.filter(({ role }) => role === 'tf'),
      (message) => message.child ?? '',
    )) {
      const link = linkOf(own);
      // Earth-centred coordinates have no up, so the frame below them is the world.
      if (link.parent !== 'earth' || apart(own[0].pose, IDENTITY) < 6e6) this.links.set(child, link);
    }
  }

  /** From the frame up to its root. */
  private chain(frame: string): Link[] {
    const chain = new Set<Link>();
    for (let link = this.links.get(frame); link && !chain.has(link); link = this.links.get(link.parent))
      chain.add(link);
    return [...chain];
  }

  rootOf(frame: string): string {
    return this.chain(frame).at(-1)?.parent ?? frame;
  }

  moves(frame: string): boolean {
    return this.chain(frame).some((link) => !link.rigid);
  }

  /** The frame in its root. */
  poseOf(frame: string): PoseAt {
    const chain = this.chain(frame);
    return (time) =>
      chain.reduce<Pose | undefined>((pose, link) => {
        const parent = link.poseAt(time);
        return pose && parent && compose(parent, pose);
      }, IDENTITY);
  }

  /** The highest frame that this one is bolted to, short of a world frame, and its place there. */
  bodyOf(frame: string): { body: string; mounting: Pose } {
    let [body, mounting] = [frame, IDENTITY];
    for (const { parent, rigid } of this.chain(frame)) {
      if (!rigid || isWorldFrame(parent)) break;
      [body, mounting] = [parent, compose(rigid, mounting)];
    }
    return { body, mounting };
  }

  /** `frame` in `other`, if both are bolted to one body. */
  between(other: string, frame: string): Pose | undefined {
    const [a, b] = [this.bodyOf(other), this.bodyOf(frame)];
    return a.body === b.body ? compose(invert(a.mounting), b.mounting) : undefined;
  }
}
