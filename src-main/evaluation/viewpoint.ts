import { agentNamed } from '../../src-formats/labels/placement';
import { InputError } from '../../src-shared/errors';
import { entryOf } from '../../src-shared/groups';
import { reaches } from '../../src-shared/metrics/matching';
import type { Viewpoint } from '../../src-shared/metrics/viewpoint';
import type { Box, Track } from '../../src-shared/model/labels';
import type { Scene } from '../../src-worker/engine';
import type { Project } from '../project/project';

/** Answers so far, by agent and box, so that after an edit only the boxes that moved are asked about. */
const answers = new WeakMap<Scene, Map<string, boolean>>();

const BOXES_PER_QUERY = 2000;

async function unseenBy(agent: number, boxes: Box[], scene: Scene): Promise<Box[]> {
  const known = entryOf(answers, scene, () => new Map());
  const keyOf = ({ time, x, y, length, width, yaw }: Box): string => [agent, time, x, y, length, width, yaw].join();
  // In order of time, so that each query reads few scans.
  const open = boxes.filter((box) => !known.has(keyOf(box))).sort((a, b) => a.time - b.time);
  const batches = Array.from({ length: Math.ceil(open.length / BOXES_PER_QUERY) }, (_, i) =>
    open.slice(i * BOXES_PER_QUERY, (i + 1) * BOXES_PER_QUERY),
  );
  await Promise.all(
    batches.map(async (batch) => {
      const seen = await scene.ask('visibility', { agent, boxes: batch });
      batch.forEach((box, i) => known.set(keyOf(box), seen[i]));
    }),
  );
  return boxes.filter((box) => !known.get(keyOf(box)));
}

/** Which reference boxes an agent did not see, by its own observation grids, and whether any other did. */
export async function viewpointOf(project: Project, id: string, reference: Track[], scene: Scene): Promise<Viewpoint> {
  agentNamed(project.recording.agents, id);
  const { agents } = project;
  const judged = agents.findIndex((agent) => agent.id === id);
  if (judged < 0) throw new InputError(`${project.path}: its run left out ${id}, so what that agent saw is not known.`);
  const fair = reference.flatMap((track) => track.boxes.filter((box) => !box.ignore));
  // At the edge of a gap in its scans, not even a faultless tracker has a box that could be paired.
  const recorded = (box: Box): boolean => reaches(agents[judged].scans, box.time);
  const hidden = [...fair.filter((box) => !recorded(box)), ...(await unseenBy(judged, fair.filter(recorded), scene))];
  // A recording vehicle knows where it is, although its own returns are masked.
  const own = new Set(reference.filter((track) => track.agent !== undefined).flatMap((track) => track.boxes));
  let unseen = hidden.filter((box) => !own.has(box));
  for (const other of agents.keys()) if (other !== judged) unseen = await unseenBy(other, unseen, scene);
  const seenByNobody = new Set(unseen);
  return { agent: id, seenByOthers: new Set(hidden.filter((box) => !seenByNobody.has(box))), seenByNobody };
}
