import { extensionOf, findPath } from '../../src-formats/files';
import { readLabels, type LabelContext } from '../../src-formats/labels';
import { readReference } from '../../src-formats/recordings';
import { PROJECT_EXTENSION } from '../../src-shared/api/project';
import { InputError, isInputError } from '../../src-shared/errors';
import type { ImportedLabels } from '../../src-shared/model/recording';
import { counted } from '../../src-shared/wording';
import { Project } from '../project/project';
import { storedLabels, unpackLabels } from './stored-labels';

/** The labels of a file or a folder in any format, of a recording in any layout, or of another project. */
export async function labelsAt(path: string, context: LabelContext): Promise<ImportedLabels> {
  if (extensionOf(path) === PROJECT_EXTENSION)
    return Project.read(path, (project) => {
      const { tracks, emptyFrames } = unpackLabels(storedLabels(project, 'working'));
      const { attributes } = project.labels.scheme;
      return { format: 'project', tracks, emptyFrames, attributes, region: [], skipped: [] };
    });
  if (await findPath(path, 'recording.json')) {
    const reference = await readReference(path);
    if (!reference) throw new InputError(`${path}: is a recording without reference labels.`);
    return reference;
  }
  try {
    return await readLabels(path, context);
  } catch (error) {
    // What the label readers say is the likelier cause, unless the path turns out to be a labelled recording.
    const reference = isInputError(error) && (await readReference(path).catch(() => undefined));
    if (!reference) throw error;
    return reference;
  }
}

/** What was assumed in reading labels, and what was left out. */
export function readingWarnings(path: string, { warnings = [], skipped }: ImportedLabels): string[] {
  return [
    ...warnings,
    ...skipped.map(({ reason, count }) => `${path}: left out ${counted(count, 'box', 'boxes')} ${reason}.`),
  ];
}
