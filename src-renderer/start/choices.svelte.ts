import { DEFAULT_SETTINGS } from '../../src-shared/model/settings';

/** What the user has chosen for a recording's first run. */
export class Choices {
  settings = $state.raw(DEFAULT_SETTINGS);
  /** By agent id. */
  leftOut = $state<Record<string, boolean>>({});
  projectPath = $state<string>();
}

// eslint-disable-next-line svelte/prefer-svelte-reactivity -- nothing in view reads the map itself
const made = new Map<string, Choices>();

/** They are kept while the user goes back, or into the form, which returns with the folder's recording.json. */
export function choicesFor(path: string): Choices {
  const folder = path.replace(/[\\/]recording\.json$/i, '');
  const choices = made.get(folder) ?? new Choices();
  made.set(folder, choices);
  return choices;
}
