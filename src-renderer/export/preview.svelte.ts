import type { ExportPreview } from '../../src-shared/api/export';
import { messageOf } from '../../src-shared/errors';
import { api } from '../state/api';
import { app } from '../state/app.svelte';
import { rest } from '../state/pauses';
import type { Exporter } from './exporter.svelte';

/** Milliseconds that the choices must rest before they are asked about. */
const SETTLE = 150;

/** What the exporter's choices would write. Make it while a component is being set up. */
export class Preview {
  /** The latest that succeeded, so that the classes stay in view while a choice is refused. */
  found = $state.raw<ExportPreview>();
  /** Why these choices cannot be exported. */
  refusal = $state<string>();
  isStale = $state(true);

  constructor(exporter: Exporter) {
    $effect(() => {
      const { request } = exporter;
      // A run or an edit changes the answer too.
      void app.project?.history.revision;
      let isWanted = true;
      this.isStale = true;
      const ask = async (pause: number): Promise<void> => {
        await rest(pause);
        const reply = isWanted ? await api.call('export/preview', request).catch(messageOf) : null;
        if (!isWanted) return;
        // An older request has overtaken it, or another window's. Longer pauses let two windows take turns.
        if (reply === null) return ask(2 * pause);
        if (typeof reply === 'string') this.refusal = reply;
        else [this.found, this.refusal] = [reply, undefined];
        this.isStale = false;
      };
      void ask(SETTLE);
      return () => (isWanted = false);
    });
  }
}
