import { writeFile } from 'node:fs/promises';
import { basename } from 'node:path';
import { extensionOf } from '../../src-formats/files';
import { formatScheme, readScheme } from '../../src-formats/scheme';
import { PROJECT_EXTENSION } from '../../src-shared/api/project';
import { savedScheme, withSaved, type SavedScheme } from '../../src-shared/edits/scheme';
import { publish } from '../export/publish';
import { Project } from '../project/project';

export const schemeOf = ({ labels }: Project): SavedScheme => savedScheme(labels.classes, labels.scheme);

export function saveScheme(project: Project, path: string, replace?: boolean): Promise<void> {
  return publish({ path, kind: 'file', replace }, (draft) => writeFile(draft, formatScheme(schemeOf(project))));
}

/** Adds a saved scheme, or another project's, to the project's own, as a step that can be undone. */
export async function loadScheme({ labels }: Project, path: string, author: string): Promise<void> {
  const saved = await (extensionOf(path) === PROJECT_EXTENSION ? Project.read(path, schemeOf) : readScheme(path));
  const tracks = [...labels.tracks('working'), ...labels.tracks('reference')];
  const loaded = withSaved({ classes: labels.classes, scheme: labels.scheme, tracks }, saved, path);
  labels.change(
    { set: 'working', description: `Load the scheme ${basename(path)}`, put: [], remove: [], ...loaded },
    author,
  );
}
