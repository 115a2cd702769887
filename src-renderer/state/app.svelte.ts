import type { AppEvent, AppState, Job, MenuCommand, PathRequest, Training } from '../../src-shared/api/app';
import { PROJECT_EXTENSION, type ProjectInfo, type RunInfo } from '../../src-shared/api/project';
import type { Progress } from '../../src-shared/model/run';
import { layout } from '../layout/layout.svelte';
import { api } from './api';
import { input } from './input.svelte';
import { Labels } from './labels.svelte';
import { attempt, messages } from './messages.svelte';
import { rest } from './pauses';
import { questions } from './question.svelte';
import { Review } from './review.svelte';
import { View } from './view.svelte';

export type Tab = 'review' | 'evaluate' | 'export';

type ReviewDialog = 'classes' | 'attributes' | 'notes' | 'send-back' | 'history' | 'reviewer' | 'import';

interface Opened {
  path: string;
  labels: Labels;
  view: View;
  /** Names the run and the recording that the review is of. */
  scene?: string;
}

/** Milliseconds between tries to reach the server again. */
const RETRY = 1500;
/** Milliseconds for which the labels give way to a scene that is being opened. */
const SCENE_PATIENCE = 2000;

/** What the window shows: the server's state as it is announced, and the open project's review. */
class App {
  state = $state.raw<AppState>();
  job = $state.raw<Job>();
  training = $state.raw<Training>();
  /** How far the large bag that was last read for a request has got. */
  survey = $state.raw<Progress>();
  connected = $state(true);
  /** Present once the open project has a run. */
  review = $state.raw<Review>();
  tab = $state<Tab>('review');
  dialog = $state<'palette' | 'gallery' | 'filter' | 'shortcuts' | 'settings' | 'train' | 'warnings' | ReviewDialog>();
  /** A recording that is being looked at before it becomes a project. */
  candidate = $state<string>();
  /** Present while the user describes their own folders in a form. */
  describing = $state.raw<{ folder?: string }>();
  /** Whether that form holds something that is not saved. */
  formChanged = $state(false);
  /** What the window's own picker is asking for, in a browser. */
  picking = $state.raw<PathRequest & { answer: (path?: string) => void }>();

  private opened?: Opened;
  private showScene?: () => void;
  private reviewMade?: Promise<void>;

  get project(): ProjectInfo | undefined {
    return this.state?.project;
  }

  get running(): boolean {
    return this.job?.status === 'running';
  }

  /** Follows the server for as long as the window lives. */
  async listen(onMenu: (command: MenuCommand) => void): Promise<never> {
    for (;;) {
      try {
        for await (const event of api.events()) this.receive(event, onMenu);
      } catch (error) {
        // The banner says that the connection is lost; the cause is for a developer.
        console.warn(error);
      }
      this.connected = false;
      await rest(RETRY);
    }
  }

  /** A native dialog on the desktop, the window's own in a browser. Undefined if the user cancels. */
  async choosePath(request: PathRequest): Promise<string | undefined> {
    if (this.state?.desktop) return (await api.call('paths/dialog', request)).path;
    const path = await new Promise<string | undefined>((answer) => (this.picking = { ...request, answer }));
    this.picking = undefined;
    return path;
  }

  async nameReviewer(name: string): Promise<void> {
    // The next key may be an edit. The window signs its track, and the server its step.
    if (this.state) this.state = { ...this.state, reviewer: { name, given: true } };
    await input.waitFor(api.call('app/nameReviewer', { name }));
  }

  /** Closes the folders form, unless the user would rather keep what they entered. */
  async leaveForm(): Promise<boolean> {
    const question = {
      title: 'Leave the form?',
      text: 'What you entered has not been saved.',
      decline: 'Keep editing',
      agree: 'Discard it',
    };
    if (this.formChanged && !(await questions.ask(question))) return false;
    [this.describing, this.formChanged] = [undefined, false];
    return true;
  }

  /** Before the project is left. A menu or a drop, unlike a click, does not end the entry in a field. */
  async saveEntries(): Promise<void> {
    if (document.activeElement instanceof HTMLInputElement) document.activeElement.blur();
    await this.opened?.labels.settled();
  }

  /** Opens a project, or shows what is understood of a recording. */
  async open(path: string | undefined): Promise<void> {
    if (path === undefined || !(await this.leaveForm())) return;
    await this.saveEntries();
    this.survey = undefined;
    this.candidate = path.toLowerCase().endsWith(PROJECT_EXTENSION) ? undefined : path;
    if (!this.candidate) await api.call('project/open', { path });
  }

  /** Resolves once the review is of the project's run, which an undo may just have changed. */
  async catchUp(): Promise<void> {
    await this.follow((await api.call('app/state')).project);
  }

  private receive(event: AppEvent, onMenu: (command: MenuCommand) => void): void {
    this.connected = true;
    if (event.type === 'menu') onMenu(event.command);
    else if (event.type === 'open') void attempt(() => this.open(event.path));
    else if (event.type === 'survey') this.survey = event.progress;
    else if (event.type === 'progress') this.setJob(event.job);
    else if (event.type === 'training') this.setTraining(event.training);
    else {
      const { displaced } = this.project ?? {};
      // That warning stays up like an error, but not beyond being true.
      if (displaced === messages.error && displaced !== event.state.project?.displaced) messages.dismiss();
      if (!this.state) layout.restore(event.state.layout);
      this.state = event.state;
      this.setJob(event.state.job);
      this.setTraining(event.state.training);
      void attempt(() => this.follow(event.state.project));
    }
  }

  private setJob(job: Job | undefined): void {
    // Before the first run, the run's own screen tells how it ended.
    if (this.running && job && job.status !== 'running' && (this.review || !this.project)) {
      if (job.refused) void attempt(() => this.offerToForce(job));
      else if (job.status === 'failed') messages.show(job.error ?? 'The run failed.', 'error');
      else if (job.status === 'cancelled') messages.show('The run was cancelled. The labels are as they were.');
      else if (this.project?.displaced) messages.show(this.project.displaced, 'error');
      else if (job.kind === 'run')
        messages.show('The run is done. All that you corrected, accepted or deleted is kept.', 'success');
    }
    this.job = job;
  }

  private setTraining(training: Training | undefined): void {
    if (this.training?.status === 'running' && training && training.status !== 'running' && this.dialog !== 'train') {
      if (training.status === 'done') messages.show('The detector is trained, and its report is ready.', 'success');
      else if (training.error) messages.show(`The training has stopped. ${training.error}`, 'error');
    }
    this.training = training;
  }

  private async offerToForce({ error = '' }: Job): Promise<void> {
    const question = {
      title: 'The recording cannot be right',
      text: error,
      decline: 'Do not run',
      agree: 'Run anyway',
    };
    if (await questions.ask(question)) await api.call('run/start', { force: true });
  }

  private async follow(project: ProjectInfo | undefined): Promise<void> {
    if (project?.path !== this.opened?.path) {
      this.opened?.labels.close();
      this.review?.playhead.pause();
      const sceneShown = new Promise<void>((resolve) => (this.showScene = resolve));
      const labels = new Labels(
        Promise.race([sceneShown, rest(SCENE_PATIENCE)]),
        () => this.state?.reviewer.name ?? '',
      );
      this.opened = project && { path: project.path, labels, view: new View() };
      [this.review, this.tab, this.dialog] = [undefined, 'review', undefined];
      if (project) this.candidate = undefined;
    }
    const { opened } = this;
    if (!project?.run || !opened) return;
    opened.labels.follow(project);
    const scene = JSON.stringify([project.run.id, project.recording]);
    if (scene !== opened.scene) {
      opened.scene = scene;
      const made = this.makeReview(project.run, opened);
      this.reviewMade = this.review ? input.waitFor(made) : made;
    }
    await this.reviewMade;
  }

  private async makeReview(info: RunInfo, opened: Opened): Promise<void> {
    const { scene } = opened;
    const { agents, run } = await api.call('project/timeline');
    if (!run || this.opened !== opened || opened.scene !== scene) return;
    const review = new Review(info, { agents, run }, opened.labels, opened.view);
    if (this.review) review.goOnFrom(this.review);
    this.review = review;
    void review.source.firstShown.then(this.showScene);
  }
}

export const app = new App();
