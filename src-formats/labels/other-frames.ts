import { join } from 'node:path';
import { groupBy } from '../../src-shared/groups';
import type { ImportedLabels } from '../../src-shared/model/recording';
import { kindOf } from '../files';
import { readCsv } from './csv';
import { PROVENANCE_NAME, readProvenance } from './provenance';

/**
 * A format that follows one agent's scans has no place for the frames in which only other agents record.
 * An exported folder keeps their boxes in this file, in the world, so that nothing is lost.
 */
export const OTHER_FRAMES = 'other-frames.csv';

export async function withOtherFrames(labels: ImportedLabels, folder: string): Promise<ImportedLabels> {
  const path = join(folder, OTHER_FRAMES);
  if (!(await kindOf(path)) || !(await readProvenance(join(folder, PROVENANCE_NAME)))) return labels;
  const parts = groupBy([...labels.tracks, ...(await readCsv(path)).tracks], ({ id }) => id);
  const tracks = [...parts.values()].map((same) => ({
    ...same[0],
    boxes: same.flatMap(({ boxes }) => boxes).sort((a, b) => a.time - b.time),
  }));
  return { ...labels, tracks };
}
