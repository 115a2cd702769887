import { join } from 'node:path';
import type { ExportRequest } from '../../src-shared/api/export';
import type { Track } from '../../src-shared/model/labels';
import type { Agent, ImportedLabels } from '../../src-shared/model/recording';
import { DEFAULT_SETTINGS } from '../../src-shared/model/settings';
import { nearestInTime } from '../../src-shared/timeline';
import { InputError } from '../../src-shared/errors';
import type { Engine, RunOptions } from '../../src-worker/engine';
import { geometryOf } from '../../src-worker/method/frames';
import { withLidarsApart } from '../../src-worker/method/lidars';
import { exportProject } from '../../src-main/export/export-project';
import { Project } from '../../src-main/project/project';

interface Contents {
  agents: Agent[];
  tracks: Track[];
  candidates?: Track[];
  /** The first agent's scan times if left out. */
  times?: number[];
  reference?: Partial<ImportedLabels>;
  name?: string;
}

/** A project with the given labels as its run's result, and no grids behind them. Returns its path. */
export function projectWith(
  folder: string,
  { agents, tracks, candidates = [], times, reference, name = 'test' }: Contents,
): string {
  const path = join(folder, `${name}.gridtruth`);
  const { placements, frames: own } = geometryOf(withLidarsApart(agents));
  const frames = times?.map((time) => ({ ...own[nearestInTime(own, time)], time })) ?? own;
  const extent = { column: 0, row: 0, columns: 1, rows: 1, step: 1 };
  Project.create(
    path,
    {
      recording: { name, path: folder, layout: 'test', agents, warnings: [] },
      agents,
      reference: reference && { format: 'csv', tracks: [], region: [], skipped: [], ...reference },
      referenceWarnings: [],
    },
    {
      index: { settings: DEFAULT_SETTINGS, frames, placements, offsets: [], extent, stages: {} },
      tracks,
      candidates,
      warnings: [],
      timings: {},
    },
  );
  return path;
}

/** Exports such a project in this process. */
export function exportFrom(project: string, request: ExportRequest, signal?: AbortSignal) {
  const scene = () => ({ ask: () => Promise.reject(new InputError('There are no scans.')) });
  return Project.read(project, (opened) => exportProject(opened, request, { scene, signal }));
}

/** Exports a project that has scans. */
export function exportWith(engine: Engine, project: string, request: ExportRequest, options: RunOptions = {}) {
  return Project.read(project, (opened) =>
    exportProject(opened, request, { ...options, scene: (each) => each.scene(engine) }),
  );
}
