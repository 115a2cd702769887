import {
  DEFAULT_CHOICES,
  EXPORT_FORMATS,
  fileNameOf,
  type Choice,
  type ExportChoices,
  type ExportFormat,
  type ExportReply,
  type ExportSummary,
  type FormatInfo,
  type PreviewRequest,
} from '../../src-shared/api/export';
import { PROJECT_EXTENSION } from '../../src-shared/api/project';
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
  /** Kept while formats are tried. Each takes those that it knows, and has defaults for the rest. */
  choices = $state<ExportChoices>({});
  /** Where the format has several. */
  extension = $state<string>();

  /** From 0 to 1, while it is being written. */
  progress = $state<number>();
  /** A path that the user has yet to agree to replace. */
  taken = $state<string>();
  outcome = $state.raw<ExportSummary | { failure: string }>();

  constructor(private readonly labels: Labels) {
    // An export goes on while the window is reloaded.
    void this.follow(() => api.call('export/outcome'));
  }

  get info(): FormatInfo {
    return EXPORT_FORMATS[this.format];
  }

  /** The choices that the format takes, with its defaults. */
  get chosen(): ExportChoices {
    const all = { ...DEFAULT_CHOICES, ...this.info.defaults, ...$state.snapshot(this.choices) };
    if (all.labels === 'candidates' && this.format !== 'csv') delete all.labels;
    return Object.fromEntries(Object.entries(all).filter(([choice]) => this.takes(choice as Choice)));
  }

  /** With the name to propose as its path. */
  get request(): PreviewRequest {
    const { format, info } = this;
    const extension = info.extensions?.find((other) => other === this.extension) ?? info.extensions?.[0];
    const stem = fileNameOf(app.project?.name ?? '');
    const name = extension === format ? stem : `${stem}-${format}`;
    const world = info.inSensorFrame === 'scans' ? undefined : null;
    const frame = this.frame === '' ? world : this.frame;
    return { ...this.chosen, format, frame, path: extension ? `${name}.${extension}` : name };
  }

  takes(choice: Choice): boolean {
    // Grids take the accepted tracks only for their polygons, which is too fine a point to offer.
    return this.format !== 'grids' && this.info.choices.includes(choice);
  }

  async addProject(): Promise<void> {
    const request = { kind: 'file' as const, title: 'Add a project', extensions: [PROJECT_EXTENSION.slice(1)] };
    const path = await attempt(() => app.choosePath(request));
    const { projects = [] } = this.choices;
    if (path !== undefined && ![app.project?.path, ...projects].includes(path))
      this.choices.projects = [...projects, path];
  }

  removeProject(path: string): void {
    this.choices.projects = this.choices.projects?.filter((other) => other !== path);
    if (!this.choices.projects?.length) delete this.choices.split;
  }

  async start(): Promise<void> {
    const { extensions, title } = this.info;
    const path = await attempt(() =>
      app.choosePath({ kind: 'save', title: `Export as ${title}`, name: this.request.path, extensions }),
    );
    if (path !== undefined) await this.write(path, false);
  }

  async write(path: string, replace: boolean): Promise<void> {
    [this.progress, this.taken, this.outcome] = [0, undefined, undefined];
    await this.follow(async () => {
      await this.labels.settled();
      const reply = await api.call('export/write', { ...this.request, path, replace });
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
