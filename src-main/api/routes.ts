import type { Routes } from '../../src-shared/api/routes';
import { appRoutes } from './app';
import { labelRoutes } from './labels';
import { projectRoutes } from './project';
import { recordingRoutes } from './recordings';
import type { Handlers } from './route';
import { sceneRoutes } from './scene';

export const HANDLERS: Handlers<Routes> = {
  ...appRoutes,
  ...projectRoutes,
  ...labelRoutes,
  ...sceneRoutes,
  ...recordingRoutes,
};
