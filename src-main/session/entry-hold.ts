import { EventEmitter, once } from 'node:events';
import type { RunOptions } from '../../src-worker/engine';

/** Keeps a finished run waiting while a user enters something, since its result replaces what the entry is for. */
export class EntryHold {
  private readonly clients = new Set<string>();
  private readonly changes = new EventEmitter();

  set(client: string, held: boolean): void {
    if (held) this.clients.add(client);
    else this.clients.delete(client);
    if (this.clients.size === 0) this.changes.emit('released');
  }

  async released({ signal, onProgress }: RunOptions): Promise<void> {
    if (this.clients.size === 0) return;
    onProgress?.({ stage: 'Waiting for your entry', fraction: 1 });
    await once(this.changes, 'released', { signal });
  }
}
