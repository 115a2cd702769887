/** Large bags are surveyed on threads of their own, so that the window stays live and a queue worker keeps its lock. */
import { AsyncLocalStorage } from 'node:async_hooks';
import { basename } from 'node:path';
import { Worker } from 'node:worker_threads';
import { surveyLargeBagsWith, type BagContents } from '../../src-formats/bags';
import { InputError } from '../../src-shared/errors';
import type { RunOptions } from '../../src-worker/engine';
import { built } from '../installation';
import type { SurveyorMessage } from './surveyor';

/** A survey lies many calls below whoever waits for it, in layouts that know nothing of jobs. */
const watcher = new AsyncLocalStorage<RunOptions>();

async function surveyInThread(path: string): Promise<BagContents> {
  const { signal, onProgress } = watcher.getStore() ?? {};
  signal?.throwIfAborted();
  const thread = new Worker(built('surveyor.cjs'), { workerData: path });
  let stop = (): void => {};
  try {
    return await new Promise((resolve, reject) => {
      signal?.addEventListener('abort', (stop = () => reject(signal.reason)));
      thread.on('error', reject).on('exit', () => reject(new Error(`${path}: its survey stopped.`)));
      thread.on('message', (message: SurveyorMessage) => {
        if ('share' in message) onProgress?.({ stage: `Reading ${basename(path)}`, fraction: message.share });
        else if ('contents' in message) resolve(message.contents);
        else reject(new InputError(message.fault));
      });
    });
  } finally {
    signal?.removeEventListener('abort', stop);
    void thread.terminate();
  }
}

/** Runs `open`, with the bags that it surveys reporting to these options and stopping at their signal. */
export function watchingSurveys<T>(options: RunOptions, open: () => Promise<T>): Promise<T> {
  surveyLargeBagsWith(surveyInThread);
  return watcher.run(options, open);
}
