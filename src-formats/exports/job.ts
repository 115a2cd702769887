import type { DEFAULT_CHOICES, ExportChoices, PreviewRequest } from '../../src-shared/api/export';
import type { RunIndex } from '../../src-shared/model/run';
import type { SceneQueries } from '../../src-shared/model/scene';
import type { Agent } from '../../src-shared/model/recording';
import type { LabelExport } from '../labels/writing';

/** A finished run's grids and scans. */
export interface GridSource {
  index: RunIndex;
  /** Those that the run used, which the index and the queries count, on the poses that alignment gave them. */
  agents: Agent[];
  /** Throws an InputError that says why, if the answer is not to be had. */
  ask<K extends keyof SceneQueries>(
    name: K,
    query: Parameters<SceneQueries[K]>[0],
  ): Promise<ReturnType<SceneQueries[K]>>;
}

/** With the defaults filled in. */
export type Choices = PreviewRequest & Required<Pick<ExportChoices, keyof typeof DEFAULT_CHOICES>>;

export interface Reporter {
  /** From 0 to 1. Throws once the export is cancelled. */
  progress(fraction: number): void;
  warn(warning: string): void;
}

/** All that a format's writer is given of one project. */
export interface ExportJob extends LabelExport, Reporter {
  choices: Choices;
  source: GridSource;
  /** Tells projects of one recording from those of another. */
  recordingPath: string;
}

/** So many questions are under way at once, which keeps the scene's threads busy while an answer is written. */
const AHEAD = 3;

/** Each item with its answer, in order, and with progress reported. */
export async function* answered<T, A>(
  items: T[],
  ask: (item: T) => Promise<A>,
  { progress }: Pick<Reporter, 'progress'>,
): AsyncGenerator<[T, A]> {
  const pending: Promise<A>[] = [];
  for (const [i, item] of items.entries()) {
    progress(i / items.length);
    while (pending.length < Math.min(AHEAD, items.length - i)) {
      const answer = ask(items[i + pending.length]);
      // Nobody waits for it if an earlier one fails.
      answer.catch(() => {});
      pending.push(answer);
    }
    yield [item, await (pending.shift() as Promise<A>)];
  }
}
