import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import * as z from 'zod';
import { readModelFile } from '../../src-formats/detector/model-file';
import { extensionOf } from '../../src-formats/files';
import type { DetectorRoutes, TrainingStock } from '../../src-shared/api/detectors';
import { DETECTOR_EXTENSION } from '../../src-shared/model/detector';
import { Project } from '../project/project';
import { isOffered } from '../session/known-projects';
import { allowedModel } from '../session/runs';
import type { Session } from '../session/session';
import { trainingSchema } from '../session/trainer';
import { isConfirmed } from '../training/judgement';
import { findPython, missingPython } from '../training/python';
import { workshopOf } from '../training/workshop';
import type { Handlers } from './route';
import { pathSchema } from './schemas';

const EXTENSION = `.${DETECTOR_EXTENSION}`;

/** The paths of a remembered training were chosen when it began. */
function allowedProject(path: string, session: Session): string {
  const isKnown = path === session.projectPath || session.trainer.training?.request.projects.includes(path);
  return isKnown || isOffered(path, session) ? path : session.paths.require(path);
}

function allowedOut(path: string, { trainer, paths }: Session): string {
  const out = path === trainer.training?.request.out ? path : paths.require(path);
  // Not every system's dialog adds it.
  return extensionOf(out) === EXTENSION ? out : out + EXTENSION;
}

/** Beside the project, unless that is out of a server's bounds. */
function freeOut(session: Session): string {
  const { project, paths, folders } = session;
  const beside = dirname(project.path);
  const folder = session.state().desktop || paths.allows(beside) ? beside : folders.projects;
  for (let n = 1; ; n++) {
    const out = join(folder, `${project.name}${n > 1 ? `-${n}` : ''}${EXTENSION}`);
    if (!existsSync(out) && !existsSync(workshopOf(out))) return out;
  }
}

function stockOf({ labels }: Project): TrainingStock {
  const kept = labels.kept().map(({ name }) => name);
  const reviewed = labels.packed('working', kept).filter(isConfirmed);
  return { working: labels.count('working'), reviewed: reviewed.length, reference: labels.count('reference') };
}

export const detectorRoutes: Handlers<DetectorRoutes> = {
  'detector/card': {
    request: z.object({ path: pathSchema }),
    answer: async ({ path }, session) => (await readModelFile(allowedModel(path, session))).card,
  },
  'training/python': { answer: async () => ((await findPython()) ? {} : { missing: await missingPython() }) },
  'training/propose': {
    answer(_request, session) {
      const out = freeOut(session);
      session.paths.allow(out);
      return { out };
    },
  },
  'training/stock': {
    request: z.object({ project: pathSchema }),
    answer: ({ project }, session) => Project.read(allowedProject(project, session), stockOf),
  },
  'training/start': {
    request: trainingSchema.extend({ projects: z.array(pathSchema).min(1), out: pathSchema }),
    answer(given, session) {
      const projects = given.projects.map((path) => allowedProject(path, session));
      const request = trainingSchema.parse({ ...given, projects, out: allowedOut(given.out, session) });
      if (!request.replace && existsSync(request.out)) return { exists: request.out };
      session.trainer.start(request);
      // So that a run may use the model.
      session.paths.allow(request.out);
      return {};
    },
  },
  'training/cancel': {
    async answer(_request, { trainer }) {
      await trainer.cancel();
      return null;
    },
  },
  'training/discard': {
    async answer(_request, { trainer }) {
      await trainer.discard();
      return null;
    },
  },
};
