import { tick } from 'svelte';
import { attempt } from './messages.svelte';

/**
 * What the user asks for, done in the order asked. An undo, or following an object, takes a moment, and the next key
 * is meant for its result.
 */
class Input {
  /** What has been typed for a dialog or a field that a waiting request will open. Those keys are no commands. */
  typedAhead?: string;
  private queue = $state.raw<(() => unknown)[]>([]);
  private underWay = $state(0);

  /** Whether a new request would have to wait. */
  get busy(): boolean {
    return this.underWay > 0;
  }

  /** Whether requests wait. The pointer must then keep still, or it would change what they apply to. */
  get waiting(): boolean {
    return this.queue.length > 0;
  }

  /** Acts at once unless busy. An action that returns a promise holds up the next until it settles. */
  run(action: () => unknown): void {
    this.queue = [...this.queue, action];
    this.work();
  }

  /** As `run`, for an action that gives the keys to a dialog or a field. */
  open(action: () => unknown): void {
    const waits = this.busy;
    this.run(action);
    if (!waits) return;
    this.typedAhead = '';
    this.run(async () => {
      await tick();
      if (this.typedAhead) document.execCommand('insertText', false, this.typedAhead);
      this.typedAhead = undefined;
    });
  }

  /** Holds up all further requests until this settles, and drops them if it fails. */
  async waitFor(result: Promise<unknown>): Promise<void> {
    this.underWay++;
    try {
      await result;
    } catch (error) {
      // What waits was meant for a result that never came.
      this.dropWaiting();
      throw error;
    } finally {
      this.underWay--;
      this.work();
    }
  }

  dropWaiting(): void {
    [this.queue, this.typedAhead] = [[], undefined];
  }

  private work(): void {
    while (!this.busy && this.waiting) {
      const [action] = this.queue;
      this.queue = this.queue.slice(1);
      void attempt(() => {
        const result = action();
        return result instanceof Promise ? this.waitFor(result) : undefined;
      });
    }
  }
}

export const input = new Input();
