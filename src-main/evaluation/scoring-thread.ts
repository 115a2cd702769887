import { Worker } from 'node:worker_threads';
import { InputError } from '../../src-shared/errors';
import type { Scope } from '../../src-shared/metrics/matching';
import { built } from '../installation';
import type { Assessment, Hindrance, Question } from './assessment';
import type { ScorerInput, ScorerMessage } from './scorer';
import type { StoredLabels } from './stored-labels';
import type { Setting } from './viewpoint';

/** As `assess`, on a thread of its own, since a long project takes seconds. Rejects with the signal's reason. */
export async function assessInThread<S extends Scope>(
  question: Question<StoredLabels>,
  scopes: readonly S[],
  { agents, observers, visibility, onProgress }: Setting,
  signal: AbortSignal,
): Promise<Assessment<S> | Hindrance> {
  signal.throwIfAborted();
  const workerData: ScorerInput = { question, scopes, agents, observers };
  const thread = new Worker(built('scorer.cjs'), { workerData });
  try {
    return await new Promise((resolve, reject) => {
      signal.addEventListener('abort', () => reject(signal.reason));
      thread.on('error', reject).on('message', (message: ScorerMessage) => {
        if (message.type === 'progress') onProgress?.(message.progress);
        else if (message.type === 'answer') resolve(message.answer);
        else if (message.type === 'failure') reject(new (message.badInput ? InputError : Error)(message.message));
        else visibility(message.agent, message.boxes).then((seen) => message.port.postMessage(seen), reject);
      });
    });
  } finally {
    void thread.terminate();
  }
}
