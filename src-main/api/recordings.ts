import * as z from 'zod';
import { ChoiceError } from '../../src-formats/choice';
import { diagnose, examine } from '../../src-formats/diagnosis';
import { overlayCloud } from '../../src-formats/diagnosis/overlay';
import { extensionOf, kindOf } from '../../src-formats/files';
import { targetOf } from '../../src-formats/layouts';
import { isBag, openBag } from '../../src-formats/layouts/bags/files';
import { Topics } from '../../src-formats/layouts/bags/topics';
import { MANIFEST_NAME } from '../../src-formats/layouts/manifest';
import { draftFor, draftSchema, pathsIn, saveManifest } from '../../src-formats/layouts/manifest/draft';
import { guessAgent } from '../../src-formats/layouts/manifest/guess';
import { hasScans } from '../../src-formats/layouts/scan-folder';
import { openDraft, openRecording } from '../../src-formats/recordings';
import { importReport, summariseLabels } from '../../src-formats/summary';
import type { AgentPreview, RecordingRoutes } from '../../src-shared/api/recordings';
import { InputError, isInputError } from '../../src-shared/errors';
import type { Vector3 } from '../../src-shared/geometry/pose';
import type { AgentEntry } from '../../src-shared/model/manifest';
import type { Agent } from '../../src-shared/model/recording';
import { projectsOf } from '../session/known-projects';
import { Refusal } from '../session/refusal';
import type { Session } from '../session/session';
import type { Handlers } from './route';
import { pathSchema } from './schemas';

const TRAJECTORY_POINTS = 200;

function previewOf({ id, kind, scans }: Agent): AgentPreview {
  const stride = Math.ceil(scans.length / TRAJECTORY_POINTS);
  const thinned = scans.filter((_scan, index) => index % stride === 0 || index === scans.length - 1);
  const [start, end] = [scans[0].time, scans[scans.length - 1].time];
  return { id, kind, scans: scans.length, start, end, trajectory: thinned.map(({ pose }) => [pose.x, pose.y]) };
}

/** A draft may name what the user chose, and what its file, which the user chose, names already. */
async function requireChosen(paths: string[], file: string | undefined, session: Session): Promise<void> {
  const saved = file !== undefined && (await kindOf(session.paths.require(file))) === 'file';
  const named = saved
    ? await draftFor(file).then(
        ({ manifest }) => pathsIn(manifest),
        (): string[] => [],
      )
    : [];
  for (const path of paths.filter((each) => !named.includes(each)))
    if (session.paths.require(path) !== path) throw new InputError(`${path}: is not an absolute path`);
}

/** Drops a guess that lies outside what the user chose: they pick it themselves. */
function withChosenPoses(agent: AgentEntry, session: Session): AgentEntry {
  try {
    if (agent.poses) session.paths.require(agent.poses);
    return agent;
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return { ...agent, poses: undefined };
  }
}

const atPath = z.object({ path: pathSchema });

export const recordingRoutes: Handlers<RecordingRoutes> = {
  'recording/preview': {
    request: atPath,
    async answer({ path }, session) {
      const recording = await openRecording(session.paths.requireRecording(path));
      const { reference, warnings, refusals } = await examine(recording);
      const agents = recording.agents.map(previewOf);
      const duration = Math.max(...agents.map(({ end }) => end)) - Math.min(...agents.map(({ start }) => start));
      return {
        ...recording,
        agents,
        duration,
        warnings,
        refusals,
        projects: await projectsOf(recording, session),
        reference: reference && `Reference labels: ${importReport(summariseLabels(reference))}`,
      };
    },
  },

  'recording/choices': {
    request: atPath,
    async answer({ path }, session) {
      try {
        await openRecording(session.paths.requireRecording(path));
      } catch (error) {
        if (error instanceof ChoiceError) return { question: error.question, choices: error.choices };
        if (!isInputError(error)) throw error;
      }
      return null;
    },
  },

  'recording/stop': {
    answer(_request, session) {
      session.stopSurveys();
      return null;
    },
  },

  'draft/open': {
    request: atPath,
    async answer({ path }, session) {
      const target = await targetOf(session.paths.requireRecording(path));
      const draft = await draftFor(target.path, target.choices);
      if (draft.saved) return draft;
      const { file, manifest } = draft;
      return {
        file,
        manifest: { ...manifest, agents: manifest.agents.map((agent) => withChosenPoses(agent, session)) },
      };
    },
  },

  'draft/agent': {
    request: z.object({ scans: pathSchema }),
    answer: async ({ scans }, session) => withChosenPoses(await guessAgent(session.paths.require(scans)), session),
  },

  'draft/topics': {
    request: z.object({ file: pathSchema.optional(), scans: pathSchema }),
    async answer({ file, scans }, session) {
      await requireChosen([scans], file, session);
      if (!(await isBag(scans)) || (await hasScans(scans))) return null;
      const topics = new Topics(await openBag(scans));
      if (!topics.clouds.size) throw topics.missing();
      return {
        clouds: [...topics.clouds.keys()].sort(),
        poses: topics.poseTopics.sort(),
      };
    },
  },

  'draft/overlay': {
    request: z.object({ file: pathSchema.optional(), manifest: draftSchema, share: z.number().min(0).max(1) }),
    async answer({ file, manifest, share }, session) {
      await requireChosen(pathsIn(manifest), file, session);
      const recording = await openDraft(manifest, file ?? MANIFEST_NAME);
      const agents = recording.agents.map(previewOf);
      const common = [Math.max(...agents.map(({ start }) => start)), Math.min(...agents.map(({ end }) => end))];
      const [start, end] = common[0] <= common[1] ? common : [agents[0].start, agents[0].end];
      const time = start + share * (end - start);
      const { x, y, z } = recording.agents[0].scans[0].pose;
      const origin: Vector3 = [x, y, z];
      const clouds = await Promise.all(recording.agents.map((agent) => overlayCloud(agent, time, origin)));
      const warnings = new Set([...(await diagnose(recording)), ...clouds.flatMap(({ problem }) => problem ?? [])]);
      return { origin, time, agents, clouds, warnings: [...warnings] };
    },
  },

  'draft/save': {
    request: z.object({ file: pathSchema, from: pathSchema.optional(), manifest: draftSchema }),
    async answer({ file, from, manifest }, session) {
      const target = session.paths.require(file);
      await requireChosen(pathsIn(manifest), from, session);
      if (extensionOf(file) !== '.json') throw new InputError(`${file}: its name must end in .json`);
      await openDraft(manifest, target);
      await saveManifest(manifest, target);
      return null;
    },
  },
};
