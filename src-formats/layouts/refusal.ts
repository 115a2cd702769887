import { relative } from 'node:path';
import { PROJECT_EXTENSION } from '../../src-shared/api/project';
import { groupBy } from '../../src-shared/groups';
import { counted, listed } from '../../src-shared/wording';
import { CLOUD_EXTENSIONS } from '../clouds';
import { extensionOf, listFiles, listFolders } from '../files';
import type { Target } from './layout';

const PICTURES = ['.jpg', '.jpeg', '.png', '.heic', '.tif', '.tiff', '.bmp', '.webp'];
/** How far below a folder it is looked into, to say what it holds. */
const GLANCE = { depth: 3, folders: 200 };

const UNKNOWN = 'is not a recording in any layout that Gridtruth knows';
const DESCRIBE = "write a recording.json or let the app's form write it";

async function filesByFolder(root: string): Promise<Map<string, string[]>> {
  const files = new Map<string, string[]>();
  let level = [root];
  for (let depth = 0; depth <= GLANCE.depth; depth++) {
    const next: string[][] = [];
    for (const folder of level.slice(0, GLANCE.folders - files.size)) {
      files.set(folder, await listFiles(folder).catch(() => []));
      next.push(await listFolders(folder).catch(() => []));
    }
    level = next.flat();
  }
  return files;
}

async function folderRefusal(path: string): Promise<string> {
  const folders = [...(await filesByFolder(path))];
  const isCloud = (file: string): boolean => CLOUD_EXTENSIONS.includes(extensionOf(file));
  const scans = folders.filter(([, files]) => files.some(isCloud)).map(([folder]) => relative(path, folder));
  if (scans.length > 0)
    return `has scans in ${listed(scans, 4)}, but ${UNKNOWN}. To say whose they are and where their poses are, ${DESCRIBE}`;
  const files = folders.flatMap(([, own]) => own);
  if (files.length === 0)
    return `${folders.length === 1 ? 'is empty' : 'holds only folders'}. Open the folder that holds the scans`;
  const [[extension, commonest]] = [...groupBy(files, extensionOf)].sort(([, a], [, b]) => b.length - a.length);
  const kind = PICTURES.includes(extension) ? 'picture' : `${extension} file`.trim();
  const needed = `A recording needs LiDAR scans (${CLOUD_EXTENSIONS.join(', ')} files) or a ROS bag`;
  return `holds ${counted(commonest.length, kind)} but no scans, so it ${UNKNOWN}. ${needed}`;
}

/** Why no layout recognises a path, and what to do, in words that follow the path. */
export async function refusalOf({ path, kind }: Target): Promise<string> {
  if (kind === 'folder') return folderRefusal(path);
  if (CLOUD_EXTENSIONS.includes(extensionOf(path)))
    return 'is one cloud, not a recording. Open the folder that it is in';
  if (extensionOf(path) === PROJECT_EXTENSION)
    return 'is a project, not a recording. Give the recording that it was made from';
  return `${UNKNOWN}. For folders of your own, ${DESCRIBE}`;
}
