import { EventEmitter, once } from 'node:events';
import type { RunOptions } from '../../src-worker/engine';

/** Keeps a finished run waiting while the user enters something, since its result replaces what the entry is for. */
export class EntryHold {
  private held = false;
  private readonly changes = new EventEmitter();

  set(held: boolean): void {
    this.held = held;
    if (!held) this.changes.emit('released');
  }

  async released({ signal, onProgress }: RunOptions): Promise<void> {
    if (!this.held) return;
    onProgress?.({ stage: 'Waiting for your entry', fraction: 1 });
    await once(this.changes, 'released', { signal });
  }
}
