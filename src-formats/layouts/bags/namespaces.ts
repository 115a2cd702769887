import { groupBy } from '../../../src-shared/groups';
import type { PoseMessage } from '../../bags';
import { TransformGraph } from './tf';

/** The first part of a topic's name, if it has several. */
export function namespaceOf(topic: string): string {
  return /^\/?([^/]+)\//.exec(topic)?.[1] ?? '';
}

/** For the agents or LiDARs that these topics are: their namespaces if those tell them apart. */
export function namesOf(topics: string[]): string[] {
  const namespaces = topics.map(namespaceOf);
  const distinct = new Set(namespaces.filter(Boolean)).size === topics.length;
  return distinct ? namespaces : topics.map((topic) => topic.replace(/^\//, '').replaceAll('/', '-'));
}

/** All but the last part, with a slash at each end. */
export const scopeOf = (topic: string): string => `/${topic.replace(/^\//, '')}`.replace(/[^/]*$/, '');

const isWithin = (topic: string, scope: string): boolean => scopeOf(topic).startsWith(scope);

/** A bag's tf. Robots that each publish a /NAME/tf use the same names for their frames, so each has its own graph. */
export class Transforms {
  readonly topics: string[];
  private readonly scopes: Map<string, PoseMessage[]>;
  private readonly graphs = new Map<string, TransformGraph>();

  /** `frames` has the frame of each cloud topic. */
  constructor(
    messages: PoseMessage[],
    private readonly frames: Map<string, string>,
  ) {
    this.topics = [...new Set(messages.map(({ topic }) => topic))];
    this.scopes = groupBy(messages, ({ topic }) => scopeOf(topic));
  }

  /** The scopes that the topic lies in, the innermost first; and those that are not another robot's. */
  private scopesFor(cloud: string): { own: string[]; free: string[] } {
    const all = [...this.scopes.keys()].sort((a, b) => b.length - a.length);
    const own = all.filter((scope) => isWithin(cloud, scope));
    const isTaken = (scope: string): boolean =>
      [...this.frames].some(
        ([other, frame]) =>
          isWithin(other, scope) && (frame === this.frames.get(cloud) || own.some((each) => each !== '/')),
      );
    return { own, free: all.filter((scope) => !own.includes(scope) && !isTaken(scope)) };
  }

  /** Where scopes place the same frame, the chosen topic's counts, and then the cloud's own. */
  graphFor(cloud: string, chosen?: string): TransformGraph {
    const { own, free } = this.scopesFor(cloud);
    const scopes = [
      ...new Set([...(chosen && this.topics.includes(chosen) ? [scopeOf(chosen)] : []), ...own, ...free]),
    ];
    const known = this.graphs.get(scopes.join());
    if (known) return known;
    const placedBy = new Map<string | undefined, string>();
    const graph = new TransformGraph(
      scopes.flatMap((scope) =>
        (this.scopes.get(scope) ?? []).filter(({ child }) => {
          if (!placedBy.has(child)) placedBy.set(child, scope);
          return placedBy.get(child) === scope;
        }),
      ),
    );
    this.graphs.set(scopes.join(), graph);
    return graph;
  }

  /** The tf topics that each place this cloud's body, where its name does not say which is its own. */
  rivalsFor(cloud: string): string[] {
    const { own, free } = this.scopesFor(cloud);
    const { body } = this.graphFor(cloud).bodyOf(this.frames.get(cloud) ?? '');
    const topicIn = (scope: string): string[] => {
      const message = this.scopes.get(scope)?.find(({ child }) => child === body);
      return message ? [message.topic] : [];
    };
    const rivals = free.flatMap(topicIn);
    return rivals.length > 1 && !own.flatMap(topicIn).length ? rivals.sort() : [];
  }
}
