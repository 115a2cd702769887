import {
  EXPORT_FORMATS,
  fileNameOf,
  type ExportFormat,
  type ExportReply,
  type ExportSummary,
} from '../../src-shared/api/export';
import { messageOf } from '../../src-shared/errors';
import { entryOf } from '../../src-shared/groups';
import { api } from '../state/api';
import { app } from '../state/app.svelte';
import type { Labels } from '../state/labels.svelte';
import { attempt } from '../state/messages.svelte';

/** Milliseconds between questions about an export's progress. */
const POLL = 300;

/** The choices in the Export tab, and the export that is under way or was last made. */
export class Exporter {
  format = $state<ExportFormat>('csv');
  /** An agent's id, empty for the world, and undefined for the format's default. */
  frame = $state<string>();
  acceptedOnly = $state(false);

  /** From 0 to 1, while it is being written. */
  progress = $state<number>();
  /** A path that the user has yet to agree to replace. */
  taken = $state<string>();
  outcome = $state.raw<ExportSummary | { failure: string }>();

  constructor(private readonly labels: Labels) {
    // An export goes on while the window is reloaded.
    void this.follow(() => api.call('export/outcome'));
  }

  async start(): Promise<void> {
    const { extension, title } = EXPORT_FORMATS[this.format];
    const stem = fileNameOf(app.project?.name ?? '');
    const name = extension === this.format ? stem : `${stem}-${this.format}`;
    const request = { title: `Export as ${title}`, name: extension ? `${name}.${extension}` : name };
    const path = await attempt(() =>
      app.choosePath({ kind: 'save', ...request, extensions: extension ? [extension] : undefined }),
    );
    if (path !== undefined) await this.write(path, false);
  }

  async write(path: string, replace: boolean): Promise<void> {
    [this.progress, this.taken, this.outcome] = [0, undefined, undefined];
    await this.follow(async () => {
      await this.labels.settled();
      const { format, frame, acceptedOnly } = this;
      const reply = await api.call('export/write', {
        format,
        path,
        frame: frame === '' ? null : frame,
        acceptedOnly: acceptedOnly && format !== 'grids',
        replace,
      });
      if ('stopped' in reply && reply.stopped === 'exists') this.taken = path;
      return reply;
    });
  }

  /** Shows an export's progress until it has ended, and then how it did. */
  private async follow(ending: () => Promise<ExportReply | null>): Promise<void> {
    let ended = false;
    const poll = async (): Promise<void> => {
      const { fraction } = await api.call('export/progress');
      if (!ended) this.progress = fraction ?? this.progress;
    };
    const timer = window.setInterval(() => void attempt(poll), POLL);
    try {
      const reply = await ending();
      if (reply && !('stopped' in reply)) this.outcome = reply;
    } catch (error) {
      this.outcome = { failure: messageOf(error) };
    } finally {
      clearInterval(timer);
      [ended, this.progress] = [true, undefined];
    }
  }
}

const exporters = new WeakMap<Labels, Exporter>();

/** One for each open project, so that an export goes on while another tab is shown. */
export const exporterOf = (labels: Labels): Exporter => entryOf(exporters, labels, () => new Exporter(labels));
