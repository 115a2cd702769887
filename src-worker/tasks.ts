import { existsSync } from 'node:fs';
import type { GridWindow } from '../src-shared/grid/window';
import type { Box } from '../src-shared/model/labels';
import type { Bounds } from '../src-shared/model/scene';
import { alignAgents, matchKeyScans } from './alignment/alignment';
import type { KeyScan } from './alignment/key-scans';
import type { Constraint } from './alignment/pose-graph';
import type { BlockIndex } from './background/blocks';
import { digestOf } from './background/digest';
import { cached } from './cache/artifact';
import { runPass } from './dynamics/passes';
import { clustersPath, segmentFrame } from './objects/clusters';
import { untrackedObjects } from './objects/untracked';
import { summariseScans } from './observation/summary';
import type { trackSensor } from './odometry/odometry';
import { parkedVehicles } from './parked/parked';
import { artifactPath, indicesOf, type FrameSpan, type Plan } from './plan';
import type { answer } from './scene/queries';
import { trackObjects } from './tracking/tracker';

/** All that a worker thread can be asked to do. Large results stay in the cache; only small ones come back. */
export const TASKS = {
  // This and `answer` are loaded when asked for, since most threads need neither.
  trackSensor: (async (...given) => (await import('./odometry/odometry')).trackSensor(...given)) as typeof trackSensor,
  summariseScans,
  matchKeyScans,
  alignAgents: (plan: Plan, keys: KeyScan[], matches: Constraint[]) =>
    cached(artifactPath(plan, 'alignment', 'placements'), async () => alignAgents(plan, keys, matches)),
  async mapBlock(plan: Plan, index: BlockIndex): Promise<GridWindow | undefined> {
    return (await digestOf(plan, index))?.extent;
  },
  runPass,
  async clusterFrames(plan: Plan, span: FrameSpan): Promise<void> {
    for (const frame of indicesOf(span)) if (!existsSync(clustersPath(plan, frame))) await segmentFrame(plan, frame);
  },
  untrackedObjects,
  trackObjects: (plan: Plan, known: Box[]) =>
    cached(artifactPath(plan, 'objects', 'moving'), () => trackObjects(plan, known)),
  parkedVehicles: (plan: Plan, area: Bounds, movers: Box[]) =>
    cached(artifactPath(plan, 'objects', `parked_${area.minX}_${area.minY}`), () => parkedVehicles(plan, area, movers)),
  answer: (async (...given) => (await import('./scene/queries')).answer(...given)) as typeof answer,
};

type Tasks = typeof TASKS;
export type TaskName = keyof Tasks;
export type TaskArguments<K extends TaskName> = Tasks[K] extends (plan: Plan, ...rest: infer Rest) => unknown
  ? Rest
  : never;
export type TaskResult<K extends TaskName> = Awaited<ReturnType<Tasks[K]>>;

/** Runs a task for one plan, on whichever thread is free. */
export type TaskRunner = <K extends TaskName>(name: K, ...rest: TaskArguments<K>) => Promise<TaskResult<K>>;
