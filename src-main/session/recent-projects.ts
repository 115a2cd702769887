import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import * as z from 'zod';
import type { RecentProject } from '../../src-shared/api/app';
import { PROJECT_EXTENSION } from '../../src-shared/api/project';
import { StateFile } from './state-file';

const MOST = 12;

const entriesSchema = z.array(z.object({ path: z.string(), openedAt: z.string() }));
type Entries = z.infer<typeof entriesSchema>;

export class RecentProjects {
  private readonly file: StateFile<Entries>;

  constructor(stateFolder: string) {
    this.file = new StateFile(join(stateFolder, 'recent.json'), entriesSchema, []);
  }

  list(): RecentProject[] {
    return this.file.read().map(({ path, openedAt }) => ({
      path,
      openedAt,
      name: basename(path, PROJECT_EXTENSION),
      found: existsSync(path),
    }));
  }

  has(path: string): boolean {
    return this.file.read().some((entry) => entry.path === path);
  }

  remember(path: string): void {
    this.file.write([{ path, openedAt: new Date().toISOString() }, ...this.without(path)].slice(0, MOST));
  }

  forget(path: string): void {
    this.file.write(this.without(path));
  }

  private without(path: string): Entries {
    return this.file.read().filter((entry) => entry.path !== path);
  }
}
