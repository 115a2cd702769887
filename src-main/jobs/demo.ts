import { existsSync } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import type { RunOptions } from '../../src-worker/engine';
import { writeDemo } from '../../src-worker/simulator';
import { explained } from '../storage-errors';

/** Writes the demo unless it is there. The folder appears whole, so one that exists can be trusted. */
export async function ensureDemo(folder: string, { signal, onProgress }: RunOptions): Promise<void> {
  if (existsSync(folder)) return;
  const draft = `${folder}-draft`;
  try {
    await rm(draft, { recursive: true, force: true });
    await writeDemo(draft, { signal, onProgress: (fraction) => onProgress?.({ stage: 'Writing the demo', fraction }) });
    await rename(draft, folder);
  } catch (error) {
    await rm(draft, { recursive: true, force: true }).catch(() => undefined);
    throw explained(error, folder);
  }
}
