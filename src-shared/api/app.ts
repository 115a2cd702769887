import type { Progress } from '../model/run';
import type { Settings } from '../model/settings';
import type { SavedLayout } from './layout';
import type { ProjectInfo } from './project';
import type { LossPoint, TrainingReport, TrainingRequest } from './training';

export interface RecentProject {
  path: string;
  name: string;
  /** ISO 8601. */
  openedAt: string;
  found: boolean;
}

/** Long work in the background, one at a time. */
export interface Job extends Progress {
  kind: 'run' | 'demo' | 'training';
  status: 'running' | 'done' | 'cancelled' | 'failed';
  /** Absent until it can be told. */
  secondsLeft?: number;
  error?: string;
  /** It failed because its input cannot be right, and would run if forced. */
  refused?: boolean;
}

/** The app's one training. It belongs to no project, and goes on while they are closed and opened. */
export type Training = {
  request: TrainingRequest;
  curve: LossPoint[];
  /** In all. Unless the request has them, they are known once the samples are. */
  steps?: number;
} & (
  | { status: 'running'; job: Job }
  /** The same request goes on from its checkpoint. */
  | { status: 'stopped'; error?: string }
  /** Before there was anything to go on from. */
  | { status: 'failed'; error: string }
  | { status: 'done'; report: TrainingReport }
);

/** Whose name edits are recorded under. */
export interface Reviewer {
  name: string;
  /** Until the user gives a name, their login stands in. */
  given: boolean;
}

export interface AppState {
  version: string;
  /** With native dialogs and menus, or in a browser. */
  desktop: boolean;
  /** Where new projects go unless the user says otherwise. */
  projectsFolder: string;
  /** The latest first. */
  recent: RecentProject[];
  layout: SavedLayout;
  reviewer: Reviewer;
  project?: ProjectInfo;
  /** The one in progress, or the last one since the project was opened. */
  job?: Job;
  training?: Training;
}

export type MenuCommand =
  | 'open-recording'
  | 'open-project'
  | 'open-demo'
  | 'close-project'
  | 'run'
  | 'train'
  | 'undo'
  | 'redo'
  | 'review'
  | 'evaluate'
  | 'export'
  | 'palette'
  | 'shortcuts';

/** Lines of JSON from GET api/events. The first is always the state. */
export type AppEvent =
  /** Anything in it changed, other than a job's progress or the training. */
  | { type: 'state'; state: AppState }
  | { type: 'progress'; job: Job }
  | { type: 'training'; training?: Training }
  /** A large bag is being read for a request. */
  | { type: 'survey'; progress: Progress }
  | { type: 'menu'; command: MenuCommand }
  /** The user dropped this on the window, or opened it from the desktop: a project or a recording. */
  | { type: 'open'; path: string };

export interface PathRequest {
  /** `save` names something new. */
  kind: 'folder' | 'file' | 'save';
  title: string;
  /** Proposed name, for `save`. */
  name?: string;
  /** Without the dot. */
  extensions?: string[];
}

export interface FolderListing {
  /** Absent for the list of the folders that `serve` was given. */
  path?: string;
  /** Absent where going up leads to that list. */
  parent?: string;
  separator: string;
  entries: { name: string; path: string; folder: boolean }[];
}

export interface AppRoutes {
  'app/state'(): AppState;
  /** Takes a project off the recent list. */
  'app/forget'(request: { path: string }): null;
  /** Remembers the panes for the next window that opens. */
  'app/saveLayout'(request: SavedLayout): null;
  /** Remembered for every project that this user opens. */
  'app/nameReviewer'(request: { name: string }): null;
  /** Desktop only: a native dialog. Routes take only paths that were chosen here, dropped, or lie within such. */
  'paths/dialog'(request: PathRequest): { path?: string };
  /** In a browser: what the window's own picker shows. Routes take only paths within these folders. */
  'paths/list'(request: { path?: string }): FolderListing;
  /** Starts a job that writes the demo, opens its project and runs it; later calls only open it. */
  'demo/open'(): Job;
  /** Starts a job. Edits made meanwhile are kept like any others. */
  'run/start'(request: { settings?: Settings; force?: boolean }): Job;
  /** While any client holds it, a finished run waits to be stored. The end of that client's events lets go too. */
  'run/hold'(request: { client: string; held: boolean }): null;
  /** Answers once the job has stopped. */
  'run/cancel'(): null;
}
