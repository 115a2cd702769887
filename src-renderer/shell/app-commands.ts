import type { MenuCommand } from '../../src-shared/api/app';
import { PROJECT_EXTENSION } from '../../src-shared/api/project';
import { reopenCandidate } from '../queue/candidates';
import { reopenFlag } from '../queue/flags';
import { putCornerBack, takeCornerBack } from '../review/create';
import { api } from '../state/api';
import { app, type Tab } from '../state/app.svelte';
import { input } from '../state/input.svelte';
import { attempt, messages } from '../state/messages.svelte';
import { questions } from '../state/question.svelte';

const SET_NAMES = { working: 'labels', reference: 'reference', predictions: 'predictions', decided: 'candidates' };

async function step(direction: 'undo' | 'redo'): Promise<void> {
  // From the native menu while typing, it is the text that is meant.
  if (document.activeElement?.matches('textarea, input:not([type]), input[type=text]:not([data-untouched])'))
    return void document.execCommand(direction);
  const { review } = app;
  if (!review || app.candidate || app.describing) return;
  if (app.tab === 'review' && (direction === 'undo' ? takeCornerBack : putCornerBack)(review)) return;
  const done = await review.labels.step(direction);
  if (!done) return messages.show(`There is nothing to ${direction}.`);
  const unseen = done.set !== review.set && done.ids.length > 0 ? ` in the ${SET_NAMES[done.set]}` : '';
  messages.show(`${direction === 'undo' ? 'Undone' : 'Redone'}${unseen}: ${done.description}`);
  if (done.ofRun) await app.catchUp();
  else if (done.undecided.length === 1)
    (done.undecided[0].decision ? reopenCandidate : reopenFlag)(review, done.undecided[0]);
  else if (done.set === review.set && done.ids.length > 0 && done.ids.length <= 2) review.show(done.ids);
}

async function leaving(route: 'project/close' | 'demo/open'): Promise<void> {
  const stopRun = {
    title: 'Stop the run?',
    text: 'Closing the project cancels its run. The next one goes on from what was finished.',
    decline: 'Keep running',
    agree: 'Stop and close',
  };
  if ((app.running && !(await questions.ask(stopRun))) || !(await app.leaveForm())) return;
  await app.saveEntries();
  app.candidate = undefined;
  await api.call(route);
}

const showTab = (tab: Tab) => (): void => void (app.tab = tab);

const COMMANDS: Record<MenuCommand, () => unknown> = {
  'open-recording': async () => app.open(await app.choosePath({ kind: 'folder', title: 'Open a recording' })),
  'open-project': async () =>
    app.open(await app.choosePath({ kind: 'file', title: 'Open a project', extensions: [PROJECT_EXTENSION.slice(1)] })),
  'open-demo': () => leaving('demo/open'),
  'close-project': () => leaving('project/close'),
  run: () => app.project && (app.dialog = 'settings'),
  train: () => (app.review ?? app.training) && (app.dialog = 'train'),
  undo: () => input.run(() => step('undo')),
  redo: () => input.run(() => step('redo')),
  review: showTab('review'),
  evaluate: showTab('evaluate'),
  export: showTab('export'),
  palette: () => app.review && !app.candidate && !app.describing && (app.dialog = 'palette'),
  shortcuts: () => (app.dialog = 'shortcuts'),
};

/** What the native menus and their twins in the window do. */
export function perform(command: MenuCommand): void {
  void attempt(COMMANDS[command]);
}

export function relocate(): void {
  void attempt(async () => {
    const { name, missing } = app.project?.recording ?? {};
    const recording = await app.choosePath({ kind: missing?.kind ?? 'folder', title: `Where is ${name} now?` });
    if (recording) await api.call('project/relocate', { recording });
  });
}
