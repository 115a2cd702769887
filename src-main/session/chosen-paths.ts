import { existsSync, lstatSync, realpathSync } from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { contains, listFiles, listFolders } from '../../src-formats/files';
import type { FolderListing, PathRequest } from '../../src-shared/api/app';
import { InputError } from '../../src-shared/errors';
import { Refusal } from './refusal';

export type PathDialog = (request: PathRequest) => Promise<string | undefined>;

/** With links followed, as far as the path exists. Nothing if it goes through a link that leads nowhere. */
function realPath(path: string): string | undefined {
  if (existsSync(path)) return realpathSync(path);
  const parent = dirname(path) === path ? undefined : realPath(dirname(path));
  return parent && !isLink(path) ? join(parent, basename(path)) : undefined;
}

function isLink(path: string): boolean {
  try {
    return lstatSync(path).isSymbolicLink();
  } catch {
    return false;
  }
}

/** The files and folders that the user has chosen: all that routes may read or write on the window's word. */
export class ChosenPaths {
  private readonly chosen = new Set<string>();

  constructor(private readonly dialog?: PathDialog) {}

  /** For a choice that the window cannot fake: an argument, a native dialog, a drop. */
  allow(path: string): void {
    const real = realPath(resolve(path));
    if (real) this.chosen.add(real);
  }

  async ask(request: PathRequest): Promise<string | undefined> {
    if (!this.dialog) throw new InputError('Native dialogs exist only in the desktop app.');
    const path = await this.dialog(request);
    if (path) this.allow(path);
    return path;
  }

  /** The path, made absolute, if it was chosen or lies within a folder that was. */
  require(path: string): string {
    if (this.allows(resolve(path))) return resolve(path);
    throw new Refusal(
      this.dialog
        ? `${path}: was not chosen in a dialog or dropped on the window.`
        : `${path}: lies outside the folders that this server may use. Start it with --allow FOLDER.`,
      403,
    );
  }

  /** As `require`, for a recording, whose path may end in #CHOICE. */
  requireRecording(path: string): string {
    const whole = resolve(path);
    // As a recording is opened: the longest part before a # that exists.
    for (let end = whole.length; end > 0; end = whole.lastIndexOf('#', end - 1)) {
      if (existsSync(whole.slice(0, end))) return this.require(whole.slice(0, end)) + whole.slice(end);
    }
    return this.require(whole);
  }

  async list(path?: string): Promise<FolderListing> {
    if (path === undefined) {
      const roots = [...this.chosen].filter(
        (root) => existsSync(root) && (dirname(root) === root || !this.allows(dirname(root))),
      );
      return { separator: sep, entries: roots.map((root) => ({ name: root, path: root, folder: true })) };
    }
    const folder = this.require(path);
    const entries = (paths: string[], areFolders: boolean): FolderListing['entries'] =>
      paths.map((entry) => ({ name: basename(entry), path: entry, folder: areFolders }));
    return {
      path: folder,
      parent: dirname(folder) !== folder && this.allows(dirname(folder)) ? dirname(folder) : undefined,
      separator: sep,
      entries: [...entries(await listFolders(folder), true), ...entries(await listFiles(folder), false)],
    };
  }

  allows(path: string): boolean {
    const real = realPath(path);
    return real !== undefined && [...this.chosen].some((folder) => contains(folder, real));
  }
}
