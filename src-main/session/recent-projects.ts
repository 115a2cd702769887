import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import * as z from 'zod';
import type { RecentProject } from '../../src-shared/api/app';
import { PROJECT_EXTENSION } from '../../src-shared/api/project';

const MOST = 12;

const entriesSchema = z.array(z.object({ path: z.string(), openedAt: z.string() }));
type Entries = z.infer<typeof entriesSchema>;

/** A convenience, shared by every Gridtruth that the user starts. Failing to read or write it stops nothing. */
export class RecentProjects {
  private readonly file: string;

  constructor(stateFolder: string) {
    this.file = join(stateFolder, 'recent.json');
  }

  list(): RecentProject[] {
    return this.read().map(({ path, openedAt }) => ({
      path,
      openedAt,
      name: basename(path, PROJECT_EXTENSION),
      found: existsSync(path),
    }));
  }

  has(path: string): boolean {
    return this.read().some((entry) => entry.path === path);
  }

  remember(path: string): void {
    this.write([{ path, openedAt: new Date().toISOString() }, ...this.without(path)].slice(0, MOST));
  }

  forget(path: string): void {
    this.write(this.without(path));
  }

  private without(path: string): Entries {
    return this.read().filter((entry) => entry.path !== path);
  }

  private read(): Entries {
    try {
      return entriesSchema.parse(JSON.parse(readFileSync(this.file, 'utf8')));
    } catch {
      return [];
    }
  }

  private write(entries: Entries): void {
    const draft = `${this.file}-${process.pid}`;
    try {
      mkdirSync(dirname(this.file), { recursive: true });
      writeFileSync(draft, JSON.stringify(entries));
      renameSync(draft, this.file);
    } catch {
      // The list stays as it was.
    }
  }
}
