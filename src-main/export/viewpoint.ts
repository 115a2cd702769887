/** From where an export sees a project: the agents' poses, whose frame it is in, and through which camera. */
import type { Writer } from '../../src-formats/exports';
import type { Choices, GridSource } from '../../src-formats/exports/job';
import { aheadOf } from '../../src-formats/exports/training/turn';
import { agentNamed } from '../../src-formats/labels/placement';
import type { LabelExport } from '../../src-formats/labels/writing';
import { EXPORT_FORMATS, NO_CAMERA } from '../../src-shared/api/export';
import { InputError } from '../../src-shared/errors';
import { compose, invert } from '../../src-shared/geometry/pose';
import type { Camera } from '../../src-shared/model/camera';
import type { Agent } from '../../src-shared/model/recording';
import type { RunIndex } from '../../src-shared/model/run';
import { sum } from '../../src-shared/statistics';
import { listed } from '../../src-shared/wording';
import type { Scene } from '../../src-worker/engine';
import { aligned } from '../project/agents';
import { camerasOf } from '../project/cameras';
import type { Project } from '../project/project';

export type Viewpoint = Pick<LabelExport, 'agents' | 'sensor' | 'turn' | 'camera'> & { cameras: Camera[] };

export function sourceOf(project: Project, index: RunIndex, open: () => Scene): GridSource {
  let scene: Scene | undefined;
  return {
    index,
    agents: project.agents.map((agent, number) => aligned(agent, number, index)),
    ask: (name, query) =>
      (scene ??= open()).ask(name, query).catch((error) => {
        if (project.recordingFound) throw error;
        throw new InputError(`The recording is no longer at ${project.recording.path}.`, { cause: error });
      }),
  };
}

/** The cosine of the widest angle at which a camera still looks ahead. */
const AHEAD = Math.cos(Math.PI / 6);

function chosenCamera(sensor: Agent, cameras: Camera[], id?: string): Camera | undefined {
  const looksAhead = (camera: Camera): boolean =>
    sum(aheadOf(sensor, camera).map((part, i) => part * aheadOf(sensor)[i])) > AHEAD;
  if (id === undefined) return cameras.find(looksAhead) ?? cameras[0];
  const camera = cameras.find((other) => other.id === id);
  if (camera || id === NO_CAMERA) return camera;
  const known = cameras.length > 0 ? `Its cameras are ${listed(cameras.map((other) => other.id))}` : 'It has none';
  throw new InputError(`${sensor.id} has no camera "${id}". ${known}.`);
}

export async function viewpointOf(
  project: Project,
  source: GridSource,
  choices: Choices,
  writer: Writer,
): Promise<Viewpoint> {
  const { inSensorFrame, choices: taken } = EXPORT_FORMATS[choices.format];
  const agents = project.recording.agents.map((agent) => source.agents.find(({ id }) => id === agent.id) ?? agent);
  const { frame = inSensorFrame ? source.agents[0].id : null } = choices;
  const own = frame === null ? undefined : agentNamed(agents, frame);
  // A map has all agents' points, so its boxes stay in the world.
  if (!own || choices.format === 'static-map') return { agents, cameras: [] };
  const cameras = taken.includes('camera') ? ((await camerasOf(project))[source.agents.indexOf(own)] ?? []) : [];
  const camera = chosenCamera(own, cameras, choices.camera);
  const turn = writer.turn?.(own, camera);
  const scans = turn && own.scans.map((scan) => ({ ...scan, pose: compose(scan.pose, invert(turn)) }));
  return { agents, sensor: scans ? { ...own, scans } : own, turn, camera, cameras };
}
