import { messageOf } from '../../src-shared/errors';

export interface Message {
  kind: 'info' | 'success' | 'warning' | 'error';
  text: string;
}

/** Milliseconds. An error stays until it is dismissed. */
const LIFETIME = 4000;

/** The one line of news at the foot of the window. */
class Messages {
  current = $state.raw<Message>();
  private timer?: number;

  show(text: string, kind: Message['kind'] = 'info'): void {
    clearTimeout(this.timer);
    if (this.current?.kind === 'error' && kind !== 'error') return;
    this.current = { kind, text };
    if (kind !== 'error') this.timer = window.setTimeout(() => this.dismiss(), LIFETIME);
  }

  dismiss(): void {
    this.current = undefined;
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
