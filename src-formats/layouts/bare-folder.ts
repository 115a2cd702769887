import { basename, dirname, join } from 'node:path';
import { CLOUD_EXTENSIONS } from '../clouds';
import { listFiles, listFolders } from '../files';
import type { Layout } from './layout';
import { MANIFEST_NAME, openManifest } from './manifest';
import { guessAgent, isNamedLikeScans, isPoseFile, scanSources, type SingleEntry } from './manifest/guess';
import { hasScans } from './scan-folder';

/** As odometry tools leave it: one folder of scans, beside its poses and times, and perhaps a map. */
async function agentAround(path: string): Promise<SingleEntry | undefined> {
  const found: string[] = [];
  for (const folder of await listFolders(path)) {
    found.push(...(await scanSources(folder, 1).catch(() => [])));
    if (found.length > 1) return undefined;
  }
  const [scans] = found;
  if (!scans || dirname(scans) !== path || !(await hasScans(scans))) return undefined;
  const isPlain = isNamedLikeScans(scans) || (await listFiles(path)).some(isPoseFile);
  const clouds = async (folder: string): Promise<number> => (await listFiles(folder, CLOUD_EXTENSIONS)).length;
  return isPlain && (await clouds(scans)) > (await clouds(path)) ? guessAgent(scans, true) : undefined;
}

/** One sensor's scans and nothing that describes them. */
export const bareFolderLayout: Layout = {
  name: 'folder of scans',
  // Folders of scans below a folder are more likely one recording's agents than a recording each.
  glance: async () => false,
  async find({ path }) {
    const entry = (await agentAround(path)) ?? ((await hasScans(path)) ? await guessAgent(path) : undefined);
    if (!entry) return [];
    return [
      {
        name: entry.id || basename(path),
        agents(warnings) {
          if (entry.poses) warnings.push(`${entry.poses}: is taken for the poses of the scans in ${entry.scans}`);
          return openManifest({ version: 1, agents: [entry] }, join(path, MANIFEST_NAME), warnings);
        },
      },
    ];
  },
};
