import { join } from 'node:path';
import * as z from 'zod';
import type { SavedLayout } from '../../src-shared/api/layout';
import { StateFile } from './state-file';

const id = z.string().max(40);

export const layoutSchema: z.ZodType<SavedLayout> = z.object({
  sizes: z.record(id, z.number().positive()),
  folded: z.record(id, z.boolean()),
});

/** Not in the browser's own storage, which would forget it whenever `serve` gets another port. */
export function savedLayout(stateFolder: string): StateFile<SavedLayout> {
  return new StateFile(join(stateFolder, 'layout.json'), layoutSchema, { sizes: {}, folded: {} });
}
