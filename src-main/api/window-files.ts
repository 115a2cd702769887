import type { Context } from 'hono';
import { getMimeType } from 'hono/utils/mime';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { built } from '../installation';

/** Only what the build writes: no part of such a name can lead out of its folder. */
const FILE_NAME = /^(\/[\w-][\w.-]*)+$/;

export async function windowFile(c: Context): Promise<Response> {
  const name = c.req.path === '/' ? '/index.html' : c.req.path;
  const bytes = FILE_NAME.test(name) && (await readFile(join(built('renderer'), name)).catch(() => undefined));
  return bytes ? c.body(bytes, 200, { 'content-type': getMimeType(name) ?? 'application/octet-stream' }) : c.notFound();
}
