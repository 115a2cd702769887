import type { MenuCommand } from '../../src-shared/api/app';
import { layout } from '../layout/layout.svelte';
import { COMMAND_GROUPS, runCommand } from '../review/commands';
import { app } from '../state/app.svelte';
import type { Review } from '../state/review.svelte';
import { perform } from './app-commands';

/** A line of the command palette. */
export interface Entry {
  label: string;
  group: string;
  key?: string;
  run(): unknown;
}

const MENU: [label: string, command: MenuCommand, key?: string][] = [
  ['Undo', 'undo', 'Ctrl+Z'],
  ['Redo', 'redo', 'Ctrl+Shift+Z'],
  ['Go to Review', 'review'],
  ['Go to Evaluate', 'evaluate'],
  ['Go to Export', 'export'],
  ['Run again…', 'run'],
  ['Train a detector…', 'train'],
  ['List the keys', 'shortcuts', '?'],
  ['Open a recording…', 'open-recording'],
  ['Open a project…', 'open-project'],
  ['Close the project', 'close-project'],
];

function projectEntries(): Entry[] {
  return [
    { label: 'Edit the classes and attributes, or save and load their scheme…', run: () => (app.dialog = 'classes') },
    { label: 'Import labels to correct them…', run: () => (app.dialog = 'import') },
    { label: 'Change the reviewer’s name…', run: () => (app.dialog = 'reviewer') },
    { label: 'Reset the layout', run: () => layout.reset() },
    ...MENU.map(([label, command, key]) => ({ label, key, run: () => perform(command) })),
  ].map((entry) => ({ ...entry, group: 'Project' }));
}

function reviewEntries(review: Review): Entry[] {
  return Object.entries(COMMAND_GROUPS).flatMap(([group, commands]) =>
    Object.values(commands).flatMap((command) =>
      (command.variants?.(review) ?? [command.label]).map((label, index) => ({
        label,
        group,
        key: command.keys.at(index),
        run: () => runCommand(review, command, index),
      })),
    ),
  );
}

/** All that can be done in the tab in view. */
export const entriesFor = (review: Review): Entry[] => [
  ...(app.tab === 'review' ? reviewEntries(review) : []),
  ...projectEntries(),
];

/** The entries that hold every typed word: first those that begin so, then those with words that begin so. */
export function matching(entries: Entry[], typed: string): Entry[] {
  const words = typed.toLowerCase().split(/\s+/).filter(Boolean);
  const rankOf = ({ label, group }: Entry): number => {
    const text = `${label} ${group}`.toLowerCase();
    if (!words.every((word) => text.includes(word))) return -1;
    if (text.startsWith(words.join(' '))) return 0;
    return words.every((word) => ` ${label.toLowerCase()}`.includes(` ${word}`)) ? 1 : 2;
  };
  return [0, 1, 2].flatMap((rank) => entries.filter((entry) => rankOf(entry) === rank));
}
