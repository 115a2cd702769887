import type { RunIndex } from '../../src-shared/model/run';
import type { SceneQueries } from '../../src-shared/model/scene';
import type { LabelExport } from '../labels/writing';

/** A finished run's grids. */
export interface GridSource {
  index: RunIndex;
  ask<K extends keyof SceneQueries>(
    name: K,
    query: Parameters<SceneQueries[K]>[0],
  ): Promise<ReturnType<SceneQueries[K]>>;
}

/** All that a format's writer is given. */
export interface ExportJob extends LabelExport {
  /** Throws an InputError that says why, if there are none to be had. */
  grids(): Promise<GridSource>;
  /** From 0 to 1. Throws once the export is cancelled. */
  progress(fraction: number): void;
  warn(warning: string): void;
}
