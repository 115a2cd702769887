import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import manifest from '../package.json' with { type: 'json' };

export const VERSION: string = manifest.version;

/** This file runs from src-main or, bundled, from dist: both lie directly in the package. */
export const PACKAGE_FOLDER = resolve(import.meta.dirname, '..');

export const built = (name: string): string => join(PACKAGE_FOLDER, 'dist', name);

export interface UserFolders {
  /** The list of recent projects, the layout, and the window's own storage. */
  state: string;
  /** The demo, and new projects unless the user says otherwise. */
  projects: string;
  /** A Node or an Electron that the launcher had to fetch. */
  runtimes: string;
}

export function userFolders(env = process.env): UserFolders {
  if (env.GRIDTRUTH_HOME) return foldersIn(resolve(env.GRIDTRUTH_HOME));
  const home = homedir();
  const [state, cache] =
    process.platform === 'win32'
      ? [env.APPDATA || home, env.LOCALAPPDATA || home]
      : process.platform === 'darwin'
        ? [join(home, 'Library/Application Support'), join(home, 'Library/Caches')]
        : [env.XDG_CONFIG_HOME || join(home, '.config'), env.XDG_CACHE_HOME || join(home, '.cache')];
  return {
    state: join(state, 'gridtruth'),
    projects: join(home, 'Gridtruth'),
    runtimes: join(cache, 'gridtruth', 'runtimes'),
  };
}

function foldersIn(home: string): UserFolders {
  return { state: join(home, 'state'), projects: join(home, 'projects'), runtimes: join(home, 'runtimes') };
}
