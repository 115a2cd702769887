import type { Database } from 'better-sqlite3';
import type { Recording, Region } from '../../src-shared/model/recording';
import type { RunIndex } from '../../src-shared/model/run';
import type { Rename, Scheme } from '../../src-shared/model/scheme';
import type { ModelWays } from './detector';
import type { Displacement } from './displacement';
import type { ScanMarks } from './whereabouts';

/** What a project has one of. */
export interface PropertyValues {
  /** With all its agents, used or not. */
  recording: Recording;
  /** From the project's folder, to find the recording again when both have moved. */
  relativeRecording: string;
  /** The recording's, when the latest run began. A project need not have one. */
  fingerprint: string;
  /** A project need not have these two. */
  scanMarks: ScanMarks;
  displacement: Displacement;
  /** Ids of the agents that runs use. */
  agents: string[];
  /** As the version that stored them knew them. */
  settings: Record<string, unknown>;
  /** A project need not have it. Undoing a run leaves it as it is. */
  modelWays: ModelWays;
  /** The latest run's. */
  runIndex: RunIndex | null;
  referenceWarnings: string[];
  /** Times at which the reference was labelled as empty. A project need not have it. */
  emptyFrames: number[];
  classes: string[];
  scheme: Scheme;
  /** In the order that they were made. Later runs follow them. */
  renames: Rename[];
  region: Region;
  revision: number;
}

export class Properties {
  constructor(private readonly db: Database) {}

  get<K extends keyof PropertyValues>(name: K): PropertyValues[K] {
    return JSON.parse(this.textOf(name) as string);
  }

  find<K extends keyof PropertyValues>(name: K): PropertyValues[K] | undefined {
    return JSON.parse(this.textOf(name) ?? 'null') ?? undefined;
  }

  set(values: Partial<PropertyValues>): void {
    const write = this.db.prepare('INSERT OR REPLACE INTO properties VALUES (?, ?)');
    for (const [name, value] of Object.entries(values)) write.run(name, JSON.stringify(value));
  }

  /** Those of the values that differ from what is stored. */
  changed<T extends Partial<PropertyValues>>(values: T): Partial<T> {
    const entries = Object.entries(values).filter(([name, value]) => JSON.stringify(value) !== this.textOf(name));
    return Object.fromEntries(entries) as Partial<T>;
  }

  private textOf(name: string): string | undefined {
    return this.db.prepare<[string], string>('SELECT value FROM properties WHERE name = ?').pluck().get(name);
  }
}
