import { agentNamed } from '../../src-formats/labels/placement';
import { InputError } from '../../src-shared/errors';
import { entryOf } from '../../src-shared/groups';
import { reaches } from '../../src-shared/metrics/matching';
import type { Viewpoint } from '../../src-shared/metrics/viewpoint';
import type { Box, Track } from '../../src-shared/model/labels';
import type { Agent } from '../../src-shared/model/recording';
import type { Progress } from '../../src-shared/model/run';
import type { Scene } from '../../src-worker/engine';

/** Whether the agent with this index in the run saw each of the boxes. */
export type Visibility = (agent: number, boxes: Box[]) => Promise<boolean[]>;

/** What scoring needs of a project. */
export interface Setting {
  agents: Agent[];
  /** Those that the run used, in its order. */
  observers: Agent[];
  visibility: Visibility;
  onProgress?: (progress: Progress) => void;
}

/** Answers so far, by agent and box, so that after an edit only the boxes that moved are asked about. */
const answers = new WeakMap<Scene, Map<string, boolean>>();

/** By the agents' own observation grids. The scene is asked for only when it is needed. */
export function visibilityIn(sceneOf: () => Scene): Visibility {
  return async (agent, boxes) => {
    const scene = sceneOf();
    const known = entryOf(answers, scene, () => new Map());
    const keyOf = ({ time, x, y, length, width, yaw }: Box): string => [agent, time, x, y, length, width, yaw].join();
    const open = boxes.filter((box) => !known.has(keyOf(box)));
    const seen = open.length > 0 ? await scene.ask('visibility', { agent, boxes: open }) : [];
    open.forEach((box, i) => known.set(keyOf(box), seen[i]));
    return boxes.map((box) => known.get(keyOf(box)) === true);
  };
}

const BOXES_PER_QUERY = 2000;
/** As many as the scene has threads. More would only wait there, also after the scoring is cancelled. */
const QUERIES_AT_ONCE = 2;

async function unseenBy(agent: number, boxes: Box[], { observers, visibility, onProgress }: Setting): Promise<Box[]> {
  // In order of time, so that each query reads few scans.
  const sorted = [...boxes].sort((a, b) => a.time - b.time);
  const seen = new Set<Box>();
  let next = 0;
  const askOn = async (): Promise<void> => {
    while (next < sorted.length) {
      onProgress?.({ stage: `Working out what ${observers[agent].id} saw`, fraction: next / sorted.length });
      const batch = sorted.slice(next, (next += BOXES_PER_QUERY));
      for (const [i, isSeen] of (await visibility(agent, batch)).entries()) if (isSeen) seen.add(batch[i]);
    }
  };
  await Promise.all(Array.from({ length: QUERIES_AT_ONCE }, askOn));
  return boxes.filter((box) => !seen.has(box));
}

/** Which reference boxes an agent did not see, and whether any other did. */
export async function viewpointOf(id: string, reference: Track[], setting: Setting): Promise<Viewpoint> {
  const { agents, observers } = setting;
  agentNamed(agents, id);
  const judged = observers.findIndex((agent) => agent.id === id);
  if (judged < 0) throw new InputError(`The project's run left out ${id}, so what that agent saw is not known.`);
  const fair = reference.flatMap((track) => track.boxes.filter((box) => !box.ignore));
  // At the edge of a gap in its scans, not even a faultless tracker has a box that could be paired.
  const recorded = (box: Box): boolean => reaches(observers[judged].scans, box.time);
  const hidden = [...fair.filter((box) => !recorded(box)), ...(await unseenBy(judged, fair.filter(recorded), setting))];
  // A recording vehicle knows where it is, although its own returns are masked.
  const own = new Set(reference.filter((track) => track.agent !== undefined).flatMap((track) => track.boxes));
  let unseen = hidden.filter((box) => !own.has(box));
  for (const other of observers.keys()) if (other !== judged) unseen = await unseenBy(other, unseen, setting);
  const seenByNobody = new Set(unseen);
  return { agent: id, seenByOthers: new Set(hidden.filter((box) => !seenByNobody.has(box))), seenByNobody };
}
