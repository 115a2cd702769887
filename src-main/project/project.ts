import type { Database } from 'better-sqlite3';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { LABEL_SETS, type LabelSet } from '../../src-shared/api/labels';
import { PROJECT_EXTENSION, type ProjectInfo, type RunInfo, type Timeline } from '../../src-shared/api/project';
import { InputError } from '../../src-shared/errors';
import { NO_DETECTOR } from '../../src-shared/model/detector';
import { CLASSES } from '../../src-shared/model/labels';
import type { Agent, ImportedLabels, Recording, Region } from '../../src-shared/model/recording';
import type { RunIndex, RunResult } from '../../src-shared/model/run';
import { DEFAULT_SETTINGS, type Settings } from '../../src-shared/model/settings';
import type { Engine, Scene } from '../../src-worker/engine';
import { VERSION } from '../installation';
import { storing } from '../storage-errors';
import { aligned, differenceBetween, selectAgents, withPosesOf } from './agents';
import { cacheFolderOf, cachingScene } from './cache';
import { createDatabase, openDatabase, type Access } from './database';
import { withModelFollowed, withWayTo } from './detector';
import { displacementInWords, shiftedAgents, type Displacement } from './displacement';
import { Labels } from './labels';
import { Properties, type PropertyValues } from './properties';
import { currentSettings } from './stored-settings';
import { followed, isFound, marksOf, movesAbove, placeOf, withFormerIds, type ScanMarks } from './whereabouts';

/** What a project is made from. */
export interface Source {
  recording: Recording;
  /** The recording's agents that runs use. */
  agents: Agent[];
  reference?: ImportedLabels;
  /** From reading the reference. */
  referenceWarnings: string[];
  /** Taken before a run. */
  fingerprint?: string;
}

type RunRow = Record<'finished_at' | 'version' | 'settings' | 'offsets' | 'timings' | 'warnings', string> & {
  id: number;
};

/** One `.gridtruth` file. Its labels need neither the recording nor the cache. Whoever writes holds `lockProject`. */
export class Project {
  readonly labels: Labels;
  private readonly properties: Properties;
  /** Parsed once, being large. */
  private loaded: { recording?: Recording; index?: RunIndex | null } = {};
  /** Stands in for a cache that cannot be written, until the project is closed. */
  private spareCache?: string;

  private constructor(
    /** Absolute. */
    readonly path: string,
    private readonly db: Database,
  ) {
    this.properties = new Properties(db);
    this.labels = new Labels(db, this.properties, () => (this.loaded = {}));
  }

  static open(path: string, access: Access = 'read'): Project {
    const db = openDatabase(resolve(path), access);
    try {
      return storing(path, () => new Project(resolve(path), db));
    } catch (error) {
      db.close();
      throw error;
    }
  }

  /** Opens a project for reading, for as long as `use` takes. Works while another process has it open. */
  static async read<T>(path: string, use: (project: Project) => T | Promise<T>): Promise<T> {
    const project = Project.open(path);
    try {
      return await use(project);
    } finally {
      project.close();
    }
  }

  /** The file appears whole, with the run if there is one, in place of whatever was at `path`. */
  static create(path: string, source: Source, result?: RunResult): void {
    createDatabase(path, (db) => {
      const project = new Project(resolve(path), db);
      project.write(() => {
        const classes = [...CLASSES];
        project.properties.set({
          settings: DEFAULT_SETTINGS,
          runIndex: null,
          classes,
          renames: [],
          region: [],
          revision: 0,
        });
        if (result) project.saveRun(source, result);
        else project.properties.set(project.adoptSource(source));
      });
    });
  }

  get name(): string {
    return basename(this.path, PROJECT_EXTENSION);
  }

  get cacheFolder(): string {
    return cacheFolderOf(this.path);
  }

  /** With all its agents, as it was when last read, and where it is now if it has moved along with the project. */
  get recording(): Recording {
    if (this.loaded.recording) return this.loaded.recording;
    const stored = this.properties.get('recording');
    const moves = movesAbove([stored.path, this.recordingIfMoved]);
    return (this.loaded.recording = followed(stored, moves, this.scanMarks));
  }

  get recordingFound(): boolean {
    return this.agents.every(isFound);
  }

  get scanMarks(): ScanMarks {
    return this.properties.find('scanMarks') ?? [];
  }

  /** Where the recording is if it has moved along with the project. */
  get recordingIfMoved(): string {
    return resolve(dirname(this.path), this.properties.get('relativeRecording'));
  }

  /** The recording's, when the latest run began. */
  get fingerprint(): string | undefined {
    return this.properties.find('fingerprint');
  }

  /** Those that runs use. A run index counts agents in this list. */
  get agents(): Agent[] {
    return selectAgents(this.recording, this.properties.get('agents'));
  }

  /** All the recording's agents, with those that the latest run aligned on the poses that it gave them. */
  get alignedAgents(): Agent[] {
    const { index, agents, recording } = this;
    return recording.agents.map((agent) =>
      index && agents.includes(agent) ? aligned(agent, agents.indexOf(agent), index) : agent,
    );
  }

  /** For the next run. */
  get settings(): Settings {
    return this.settingsFrom(this.properties.get('settings'));
  }

  get region(): Region {
    return this.properties.get('region');
  }

  /** The latest run's. */
  get index(): RunIndex | undefined {
    const index = (this.loaded.index ??= this.properties.get('runIndex'));
    return index ? { ...index, settings: this.settingsFrom(index.settings) } : undefined;
  }

  /** The latest that has not been undone. */
  get run(): (RunInfo & { warnings: string[] }) | undefined {
    const row = this.db.prepare<[number | null], RunRow>('SELECT * FROM runs WHERE id = ?').get(this.labels.run);
    return (
      row && {
        id: row.id,
        finishedAt: row.finished_at,
        version: row.version,
        settings: this.settingsFrom(JSON.parse(row.settings)),
        offsets: JSON.parse(row.offsets),
        timings: JSON.parse(row.timings),
        warnings: JSON.parse(row.warnings),
      }
    );
  }

  /** A warning, for as long as any track rests on times or poses that have changed since it was reviewed. */
  get displaced(): string | undefined {
    const { agents, tracks } = this.displacement();
    return tracks.length > 0 ? displacementInWords(agents, tracks) : undefined;
  }

  info(): ProjectInfo {
    return storing(this.path, () => {
      const { name, path, layout, warnings } = this.recording;
      const { run, displaced } = this;
      const lost = this.agents.find((agent) => !isFound(agent));
      const counts = LABEL_SETS.map((set) => [set, this.labels.count(set)]);
      return {
        path: this.path,
        name: this.name,
        recording: { name, path, layout, found: !lost, missing: lost && placeOf(lost) },
        settings: this.settings,
        run,
        displaced,
        warnings: [
          ...(displaced ? [displaced] : []),
          ...warnings,
          ...this.properties.get('referenceWarnings'),
          ...(run?.warnings ?? []),
        ],
        alarms: this.index?.alarms ?? [],
        classes: this.labels.classes,
        renames: this.properties.get('renames'),
        scheme: this.labels.scheme,
        region: this.region,
        trackCounts: Object.fromEntries(counts) as Record<LabelSet, number>,
        history: this.labels.history(),
      };
    });
  }

  timeline(): Timeline {
    const index = this.index;
    return {
      agents: this.agents.map((agent) => ({
        ...agent,
        otherLidars: undefined,
        cameras: undefined,
        scans: agent.scans.map(({ time, pose }) => ({ time, pose })),
      })),
      run: index && { frames: index.frames, placements: index.placements, extent: index.extent },
    };
  }

  /** The latest run's grids and points. These do need the cache or the recording. */
  scene(engine: Engine): Scene {
    const { index, agents, cacheFolder } = this;
    if (!index) throw new InputError(`${this.path}: has not been run yet.`);
    // Projects are passed around, and a scene writes into these folders.
    if (!Object.values(index.stages).every((folder) => /^[\w-]+$/.test(folder))) {
      throw new InputError(`${this.path}: its last run names folders outside its cache. Run it again.`);
    }
    const spare = (): string => (this.spareCache ??= mkdtempSync(join(tmpdir(), 'gridtruth-cache-')));
    return cachingScene((folder) => engine.scene({ agents, cacheFolder: folder }, index), cacheFolder, spare);
  }

  /** For the next run, so that one that is cancelled or fails can be started again as it was. */
  chooseSettings(settings: Settings): void {
    if (isDeepStrictEqual(settings, this.settings)) return;
    this.write(() => {
      this.noteModel(settings);
      this.properties.set({ settings });
    });
  }

  saveRun(source: Source, { index, timings, warnings, ...found }: RunResult): void {
    this.write(() => {
      const before = this.run;
      for (const { settings } of before ? [before, index] : [index]) this.noteModel(settings);
      // Undoing this run brings back the settings of the one before, whatever has been chosen since.
      if (before) this.properties.set({ settings: before.settings });
      const displacement = before && this.displacementBy(source);
      const changes = { ...this.adoptSource(source), ...(displacement && { displacement }), runIndex: index };
      const details = [index.settings, index.offsets, timings, warnings].map((value) => JSON.stringify(value));
      const { lastInsertRowid } = this.db
        .prepare('INSERT INTO runs VALUES (NULL, ?, ?, ?, ?, ?, ?)')
        .run(new Date().toISOString(), VERSION, ...details);
      this.labels.adoptRun(Number(lastInsertRowid), found, {
        ...this.properties.changed(changes),
        settings: index.settings,
      });
    });
  }

  /** Takes note of where the same recording now is. */
  relocate(recording: Recording): void {
    const difference = differenceBetween(this.recording, recording);
    if (difference) throw new InputError(`${recording.path}: is not the recording of ${this.name}: ${difference}.`);
    // The run index counts agents in the old order.
    const agents = this.recording.agents.map(({ id, scans }) => {
      const [moved] = selectAgents(recording, [id]);
      return moved.odometry ? { ...moved, scans: withPosesOf(scans, moved.scans) } : moved;
    });
    this.write(() => this.properties.set(this.propertiesOf({ ...recording, agents })));
  }

  /** Stores where the recording was found, if that is news, so that either may now move without the other. */
  rememberPlace(): void {
    const { recording } = this;
    if ('recording' in this.properties.changed({ recording }))
      this.write(() => this.properties.set(this.placesOf(recording)));
  }

  close(): void {
    this.db.close();
    if (this.spareCache) rmSync(this.spareCache, { recursive: true, force: true, maxRetries: 3 });
  }

  private settingsFrom(stored: Record<string, unknown>): Settings {
    return withModelFollowed(currentSettings(stored), this.properties.find('modelWays') ?? [], this.path);
  }

  private noteModel({ detector }: Settings): void {
    if (detector === NO_DETECTOR || !existsSync(detector)) return;
    this.properties.set({ modelWays: withWayTo(this.properties.find('modelWays') ?? [], detector, this.path) });
  }

  /** Stores the reference, and gives the properties that are to be stored with it. */
  private adoptSource({
    recording,
    agents,
    reference,
    referenceWarnings,
    fingerprint,
  }: Source): Partial<PropertyValues> {
    if (reference) this.labels.adoptReference(reference);
    const ids = agents.map((agent) => agent.id);
    return { ...this.propertiesOf(recording), agents: ids, referenceWarnings, ...(fingerprint && { fingerprint }) };
  }

  private placesOf(recording: Recording): Partial<PropertyValues> {
    return { recording, relativeRecording: relative(dirname(this.path), recording.path).replaceAll('\\', '/') };
  }

  private propertiesOf(recording: Recording): Partial<PropertyValues> {
    return { ...this.placesOf(recording), scanMarks: marksOf(recording, this.scanMarks) };
  }

  /** What is left of the last one. */
  private displacement(): { agents: string[]; tracks: string[] } {
    const stored = this.properties.find('displacement');
    const rows = new Set(stored?.rows);
    const tracks = stored ? this.labels.kept().filter(({ row }) => rows.has(row)) : [];
    return { agents: stored && tracks.length > 0 ? stored.agents : [], tracks: tracks.map(({ name }) => name) };
  }

  private displacementBy({ agents }: Source): Displacement | undefined {
    const shifted = shiftedAgents(this.agents, withFormerIds(agents, this.scanMarks));
    if (shifted.length === 0) return undefined;
    const rows = this.labels.kept().map(({ row }) => row);
    return { agents: [...new Set([...this.displacement().agents, ...shifted])], rows };
  }

  private write(step: () => void): void {
    try {
      if (this.db.inTransaction) step();
      else storing(this.path, this.db.transaction(step).immediate);
    } finally {
      this.loaded = {};
    }
  }
}
