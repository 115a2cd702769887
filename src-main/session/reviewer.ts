import { userInfo } from 'node:os';
import { join } from 'node:path';
import * as z from 'zod';
import type { Reviewer } from '../../src-shared/api/app';
import { StateFile } from './state-file';

export const reviewerSchema = z.object({ name: z.string().trim().min(1).max(60) });

function loginName(): string {
  try {
    return userInfo().username;
  } catch {
    // A container may run as a user that the system has no entry for.
    return 'unnamed';
  }
}

/** The name that steps are recorded under. It is the user's, not the project's, so that it changes with the hands. */
export class ReviewerName {
  private readonly file: StateFile<{ name: string } | undefined>;
  private given?: string;

  constructor(stateFolder: string) {
    this.file = new StateFile(join(stateFolder, 'reviewer.json'), reviewerSchema.optional(), undefined);
    this.given = this.file.read()?.name;
  }

  get current(): Reviewer {
    return { name: this.given ?? loginName(), given: this.given !== undefined };
  }

  give(name: string): void {
    this.given = name;
    this.file.write({ name });
  }
}
