import { access, constants, stat } from 'node:fs/promises';
import type { Agent, Scan } from '../../src-shared/model/recording';

/** An agent's files as a run finds them. */
export interface Stamps {
  /** One for each file. It changes when the file does. */
  files: string[];
  /** The scans with a file that is missing, or that may not be read. */
  absent: number[];
}

const ABSENT = 'missing';

const filesOf = ({ source }: Scan): string[] => (source.classes ? [source.path, source.classes] : [source.path]);

function stampOf(path: string): Promise<string> {
  return Promise.all([stat(path), access(path, constants.R_OK)]).then(
    ([{ size, mtimeMs }]) => `${size} ${mtimeMs}`,
    () => ABSENT,
  );
}

export async function stampsOf({ scans }: Agent): Promise<Stamps> {
  const paths = [...new Set(scans.flatMap(filesOf))];
  const files = await Promise.all(paths.map(stampOf));
  const absent = new Set(paths.filter((_, i) => files[i] === ABSENT));
  return { files, absent: scans.flatMap((scan, i) => (filesOf(scan).some((path) => absent.has(path)) ? [i] : [])) };
}
