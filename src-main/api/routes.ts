import type { Routes } from '../../src-shared/api/routes';
import { appRoutes } from './app';
import { cameraRoutes } from './cameras';
import { detectorRoutes } from './detectors';
import { evaluationRoutes } from './evaluation';
import { exportRoutes } from './export';
import { labelRoutes } from './labels';
import { projectRoutes } from './project';
import { recordingRoutes } from './recordings';
import type { Handlers } from './route';
import { sceneRoutes } from './scene';
import { schemeRoutes } from './scheme';

export const HANDLERS: Handlers<Routes> = {
  ...appRoutes,
  ...projectRoutes,
  ...labelRoutes,
  ...schemeRoutes,
  ...sceneRoutes,
  ...cameraRoutes,
  ...recordingRoutes,
  ...detectorRoutes,
  ...evaluationRoutes,
  ...exportRoutes,
};
