import { constants } from 'node:os';

/** Milliseconds within which a second signal is the first one again: a terminal and the launcher both pass it on. */
const ECHO = 1000;

/** The user stopped a command. */
export class Interrupted extends Error {
  override name = 'Interrupted';
  /** As shells report a death by this signal. */
  readonly exitStatus: number;

  constructor(signal: NodeJS.Signals) {
    super('Stopped.');
    this.exitStatus = 128 + constants.signals[signal];
  }
}

/** Aborts on Ctrl+C or a request to terminate, so that a command can stop cleanly. Asking again exits at once. */
export function interruption(): AbortSignal {
  const controller = new AbortController();
  let firstAt = Infinity;
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.on(signal, () => {
      const reason = new Interrupted(signal);
      if (performance.now() - firstAt > ECHO) process.exit(reason.exitStatus);
      firstAt = Math.min(firstAt, performance.now());
      controller.abort(reason);
    });
  }
  return controller.signal;
}

export function untilAborted(signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => (signal.aborted ? resolve() : signal.addEventListener('abort', () => resolve())));
}
