import * as method from '../../src-worker/engine';
import type { Engine } from '../../src-worker/engine';
import { built } from '../installation';

export function startEngine(threads?: number): Engine {
  const { createEngine } = method as { createEngine?: (options: { threads?: number; workerFile: string }) => Engine };
  if (!createEngine) throw new Error('This build has no engine.');
  return createEngine({ threads, workerFile: built('worker.cjs') });
}

export async function withEngine<T>(threads: number | undefined, use: (engine: Engine) => Promise<T>): Promise<T> {
  const engine = startEngine(threads);
  try {
    return await use(engine);
  } finally {
    await engine.close();
  }
}
