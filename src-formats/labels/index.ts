import type { ImportedLabels } from '../../src-shared/model/recording';
import { readCsv } from './csv';
import type { LabelContext } from './reading';

export type { LabelContext };

/** Labels in any format, detected, placed in the world. */
export function readLabels(path: string, context: LabelContext = {}): Promise<ImportedLabels> {
  return readCsv(path, context);
}
