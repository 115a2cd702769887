import type { SavedLayout } from '../../src-shared/api/layout';
import { api } from '../state/api';

/** The arrangement of the window's panes, which is the same for every project. */
class Layout {
  sizes = $state<SavedLayout['sizes']>({});
  folded = $state<SavedLayout['folded']>({});
  /** The id of the pane that fills the window, after those of the panes that hold it. */
  filled = $state.raw<string[]>();
  /** The view under the pointer, named likewise. */
  pointed?: string[];

  private saving: Promise<unknown> = Promise.resolve();

  restore({ sizes, folded }: SavedLayout): void {
    [this.sizes, this.folded] = [sizes, folded];
  }

  save(): void {
    const saved = $state.snapshot({ sizes: this.sizes, folded: this.folded });
    // One after the other, so that the last stays. A lost connection has its own banner.
    this.saving = this.saving.then(() => api.call('app/saveLayout', saved)).catch(() => undefined);
  }

  fold(id: string, folded: boolean): void {
    [this.folded[id], this.filled] = [folded, undefined];
    this.save();
  }

  toggleFill(path = this.pointed): void {
    this.filled = this.filled ? undefined : path;
  }

  reset(): void {
    [this.sizes, this.folded, this.filled] = [{}, {}, undefined];
    this.save();
  }
}

export const layout = new Layout();
