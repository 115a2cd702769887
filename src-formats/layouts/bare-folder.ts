import { basename, join } from 'node:path';
import type { Layout } from './layout';
import { MANIFEST_NAME, openManifest } from './manifest';
import { guessAgent } from './manifest/draft';
import { hasScans } from './scan-folder';

/** One sensor's scans and nothing that describes them. */
export const bareFolderLayout: Layout = {
  name: 'folder of scans',
  // Folders of scans below a folder are more likely one recording's agents than a recording each.
  glance: async () => false,
  async find({ path }) {
    if (!(await hasScans(path))) return [];
    const entry = await guessAgent(path);
    return [
      {
        name: entry.id || basename(path),
        agents(warnings) {
          if (entry.poses) warnings.push(`${entry.poses}: is taken for the poses of the scans in ${path}`);
          return openManifest({ version: 1, agents: [entry] }, join(path, MANIFEST_NAME), warnings);
        },
      },
    ];
  },
};
