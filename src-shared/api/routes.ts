import type { SceneQueries } from '../model/scene';
import type { SweepQueries } from '../model/sweep';
import type { TrainingQueries } from '../model/training';
import type { AppRoutes } from './app';
import type { CameraRoutes } from './cameras';
import type { DetectorRoutes } from './detectors';
import type { EvaluationRoutes } from './evaluation';
import type { ExportRoutes } from './export';
import type { LabelRoutes } from './labels';
import type { ProjectRoutes } from './project';
import type { RecordingRoutes } from './recordings';
import type { SchemeRoutes } from './scheme';

/** Visibility is asked only by the evaluation, sweeps by exports, and samples by training, on the other side. */
export type SceneRoutes = {
  [
    K in Exclude<keyof SceneQueries, 'visibility' | keyof SweepQueries | keyof TrainingQueries> as `scene/${K}`
  ]: SceneQueries[K];
};

/**
 * Each route is POST api/NAME, with its request and its reply encoded as in codec.ts. A failure is `{ error }`, fit to
 * be shown, with status 400 for bad input, 403 for a path that the user did not choose, and 409 for a stale revision.
 */
export interface Routes
  extends
    AppRoutes,
    ProjectRoutes,
    LabelRoutes,
    SchemeRoutes,
    SceneRoutes,
    CameraRoutes,
    RecordingRoutes,
    DetectorRoutes,
    EvaluationRoutes,
    ExportRoutes {}

export type RouteName = keyof Routes;
export type RequestOf<K extends RouteName> = Parameters<Routes[K]>[0];
export type ReplyOf<K extends RouteName> = ReturnType<Routes[K]>;
