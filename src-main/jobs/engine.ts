import { createEngine, type Engine } from '../../src-worker/engine';
import { built } from '../installation';

export function startEngine(threads?: number): Engine {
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
