import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import type * as z from 'zod';

/** A convenience in JSON, shared by every Gridtruth that the user starts. Failing to read or write it stops nothing. */
export class StateFile<T> {
  constructor(
    private readonly path: string,
    private readonly schema: z.ZodType<T>,
    private readonly empty: T,
  ) {}

  read(): T {
    try {
      return this.schema.parse(JSON.parse(readFileSync(this.path, 'utf8')));
    } catch {
      return this.empty;
    }
  }

  write(value: T): void {
    const draft = `${this.path}-${process.pid}`;
    try {
      mkdirSync(dirname(this.path), { recursive: true });
      writeFileSync(draft, JSON.stringify(value));
      renameSync(draft, this.path);
    } catch {
      // The file stays as it was.
    }
  }
}
