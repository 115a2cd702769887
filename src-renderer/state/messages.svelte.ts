import { messageOf } from '../../src-shared/errors';

export interface Message {
  kind: 'info' | 'success' | 'warning' | 'error';
  text: string;
}

/** Milliseconds. An error stays until it is dismissed. */
const LIFETIME = 4000;

/** The news above the scene: the latest message, and the latest error, which hides no other. */
class Messages {
  error = $state<string>();
  current = $state.raw<Message>();
  private timer?: number;

  show(text: string, kind: Message['kind'] = 'info'): void {
    clearTimeout(this.timer);
    if (kind === 'error') return void ([this.error, this.current] = [text, undefined]);
    this.current = { kind, text };
    this.timer = window.setTimeout(() => (this.current = undefined), LIFETIME);
  }

  /** News of the last step, such as what Ctrl+Z would bring back, is untrue after the next. */
  outdate(): void {
    if (this.current?.kind === 'info') this.current = undefined;
  }

  dismiss(): void {
    this.error = undefined;
  }
}

export const messages = new Messages();

/** Does something that the user asked for; if it fails, says why and gives undefined. */
export async function attempt<T>(action: () => T | Promise<T>): Promise<T | undefined> {
  try {
    return await action();
  } catch (error) {
    // An edit that does not apply here is a hint, and goes away by itself.
    messages.show(messageOf(error), error instanceof Error && error.name === 'InputError' ? 'warning' : 'error');
    return undefined;
  }
}
