import { resolve } from 'node:path';
import type { AppEvent, AppState } from '../../src-shared/api/app';
import type { SavedLayout } from '../../src-shared/api/layout';
import type { ProjectInfo } from '../../src-shared/api/project';
import { InputError } from '../../src-shared/errors';
import type { Recording } from '../../src-shared/model/recording';
import type { Engine, Scene } from '../../src-worker/engine';
import { userFolders, VERSION, type UserFolders } from '../installation';
import { startEngine } from '../jobs/engine';
import { JobRunner } from '../jobs/job-runner';
import { watchingSurveys } from '../jobs/surveys';
import { requireFile } from '../project/database';
import { lockProject, type Lock } from '../project/lock';
import { Project } from '../project/project';
import { ChosenPaths, type PathDialog } from './chosen-paths';
import { EntryHold } from './entry-hold';
import { followRecording } from './locate';
import { RecentProjects } from './recent-projects';
import { ReviewerName } from './reviewer';
import { savedLayout } from './saved-layout';
import type { StateFile } from './state-file';
import { Trainer } from './trainer';

export interface SessionOptions {
  /** Makes it the desktop app's. */
  dialog?: PathDialog;
  folders?: UserFolders;
}

/** Milliseconds after an edit. */
const EDIT_ANNOUNCED = 60;

interface Opened {
  project: Project;
  lock: Lock;
}

/** What one running app holds: at most one open project, its job, a training, and the paths that the user chose. */
export class Session {
  readonly folders: UserFolders;
  readonly paths: ChosenPaths;
  readonly recent: RecentProjects;
  readonly layout: StateFile<SavedLayout>;
  readonly reviewer: ReviewerName;
  readonly trainer: Trainer;
  readonly entryHold = new EntryHold();
  readonly jobs = new JobRunner({
    progressed: (job) => this.emit({ type: 'progress', job }),
    changed: () => this.changed(),
  });
  private readonly listeners = new Set<(event: AppEvent) => void>();
  private surveys = new AbortController();
  private opened?: Opened;
  private startedEngine?: Engine;
  private announcement?: NodeJS.Timeout;
  private lastScene?: { recording: Recording; scene: Scene };

  constructor(private readonly options: SessionOptions = {}) {
    this.folders = options.folders ?? userFolders();
    this.paths = new ChosenPaths(options.dialog);
    this.recent = new RecentProjects(this.folders.state);
    this.layout = savedLayout(this.folders.state);
    this.reviewer = new ReviewerName(this.folders.state);
    this.trainer = new Trainer(this.folders.state, () =>
      this.emit({ type: 'training', training: this.trainer.training }),
    );
  }

  get project(): Project {
    if (!this.opened) throw new InputError('No project is open.');
    return this.opened.project;
  }

  get projectPath(): string | undefined {
    return this.opened?.project.path;
  }

  get engine(): Engine {
    return (this.startedEngine ??= startEngine());
  }

  /** The latest run's. */
  scene(): Scene {
    const { project } = this;
    // The project reads its recording anew after a run, the undoing of one, or a move.
    const { recording } = project;
    if (this.lastScene?.recording !== recording) this.lastScene = { recording, scene: project.scene(this.engine) };
    return this.lastScene.scene;
  }

  state(): AppState {
    return {
      version: VERSION,
      desktop: Boolean(this.options.dialog),
      projectsFolder: this.folders.projects,
      recent: this.recent.list(),
      layout: this.layout.read(),
      reviewer: this.reviewer.current,
      project: this.opened?.project.info(),
      job: this.jobs.job,
      training: this.trainer.training,
    };
  }

  /** The listener gets the state at once. Returns what unsubscribes it. */
  subscribe(listener: (event: AppEvent) => void): () => void {
    // A window has come, and will soon ask for a scene.
    this.engine.prepareScene();
    listener({ type: 'state', state: this.state() });
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  emit(event: AppEvent): void {
    for (const listener of this.listeners) listener(event);
  }

  /** The window hears how far the bags that `answer` surveys have been read, and can stop that. */
  watchingSurveys<T>(answer: () => Promise<T>): Promise<T> {
    const { signal } = this.surveys;
    return watchingSurveys({ signal, onProgress: (progress) => this.emit({ type: 'survey', progress }) }, answer);
  }

  stopSurveys(): void {
    this.surveys.abort(new InputError('Reading the bag was cancelled.'));
    this.surveys = new AbortController();
  }

  /** Tells the window the state. Call it after any change to the project. */
  changed(): void {
    this.emit({ type: 'state', state: this.state() });
  }

  /** As `changed`, a moment later: the edit's own reply is what its window waits for. */
  changedByEdit(): void {
    clearTimeout(this.announcement);
    this.announcement = setTimeout(() => {
      try {
        this.changed();
      } catch {
        // The project has become unreadable since, which the next request reports.
      }
    }, EDIT_ANNOUNCED).unref();
  }

  /** If it cannot be opened, the project that is open stays so. */
  async open(path: string): Promise<ProjectInfo> {
    if (this.opened?.project.path === resolve(path)) return this.project.info();
    const next = openForWriting(resolve(path));
    await followRecording(next.project);
    await this.jobs.cancel();
    this.jobs.job = undefined;
    this.switchTo(next);
    return next.project.info();
  }

  /** As `open`, for a job that opens a project on its way. */
  attach(path: string): void {
    this.switchTo(openForWriting(path));
  }

  async closeProject(): Promise<void> {
    await this.jobs.cancel();
    this.jobs.job = undefined;
    this.switchTo(undefined);
  }

  async close(): Promise<void> {
    this.listeners.clear();
    this.stopSurveys();
    await Promise.all([this.trainer.cancel(), this.closeProject()]);
    await this.startedEngine?.close();
  }

  private switchTo(next: Opened | undefined): void {
    this.opened?.project.close();
    this.opened?.lock.release();
    this.opened = next;
    this.lastScene = undefined;
    if (next) this.recent.remember(next.project.path);
    this.changed();
  }
}

function openForWriting(path: string): Opened {
  requireFile(path);
  const lock = lockProject(path);
  let project: Project | undefined;
  try {
    project = Project.open(path, 'write');
    // Finds a damaged project now, while the one that is open can still stay so.
    project.info();
    return { project, lock };
  } catch (error) {
    project?.close();
    lock.release();
    throw error;
  }
}
