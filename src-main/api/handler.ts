import { Hono, type Context, type MiddlewareHandler } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import type { ZodType } from 'zod';
import { decode, encode } from '../../src-shared/api/codec';
import { InputError, isInputError, messageOf } from '../../src-shared/errors';
import { Refusal } from '../session/refusal';
import type { Session } from '../session/session';
import { HANDLERS } from './routes';
import { windowFile } from './window-files';

/** Room for one change to every track of a large project: 600,000 boxes. */
export const MOST_REQUEST_BYTES = 64 * 2 ** 20;

const HEADERS = {
  'content-security-policy': [
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self'",
    "img-src 'self' data: blob:",
    "font-src 'self'",
    "connect-src 'self'",
    "worker-src 'self' blob:",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join('; '),
  'cross-origin-opener-policy': 'same-origin',
  'cross-origin-resource-policy': 'same-origin',
  'referrer-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
  'cache-control': 'no-store',
};

interface AnyHandler {
  request?: ZodType;
  answer(request: unknown, session: Session): unknown;
}

/** The one gate for all that the window asks. Electron and `serve` both mount it; `guard` comes first. */
export function createHandler(session: Session, guard?: MiddlewareHandler): Hono {
  const app = new Hono();
  app.use(async (c, next) => {
    for (const [name, value] of Object.entries(HEADERS)) c.header(name, value);
    await next();
  });
  if (guard) app.use(guard);
  app.use(
    bodyLimit({ maxSize: MOST_REQUEST_BYTES, onError: (c) => c.json({ error: 'The request is too large.' }, 413) }),
  );

  app.get('/api/events', (c) =>
    c.body(eventStream(session, c.req.query('client')), 200, { 'content-type': 'application/x-ndjson' }),
  );
  for (const [name, handler] of Object.entries(HANDLERS as Record<string, AnyHandler>)) {
    app.post(`/api/${name}`, async (c) => {
      const request = handler.request && (await validRequest(c, name, handler.request));
      const { type, bytes } = encode(await session.watchingSurveys(async () => handler.answer(request, session)));
      return c.body(bytes, 200, { 'content-type': type });
    });
  }
  app.get('*', windowFile);

  app.notFound((c) => c.json({ error: 'There is no such route.' }, 404));
  app.onError((error, c) =>
    c.json({ error: messageOf(error) }, error instanceof Refusal ? error.status : isInputError(error) ? 400 : 500),
  );
  return app;
}

async function validRequest(c: Context, name: string, schema: ZodType): Promise<unknown> {
  const body = await c.req.arrayBuffer();
  let request: unknown;
  try {
    request = decode(c.req.header('content-type'), body);
  } catch (error) {
    throw new InputError(`${name}: the request cannot be read (${messageOf(error)}).`);
  }
  const { data, error } = schema.safeParse(request ?? {});
  if (error) throw new InputError(`${name}: ${error.issues[0].path.join('.')}: ${error.issues[0].message}.`);
  return data;
}

function eventStream(session: Session, client = ''): ReadableStream<Uint8Array> {
  let unsubscribe: () => void;
  return new ReadableStream({
    start(stream) {
      unsubscribe = session.subscribe((event) => stream.enqueue(Buffer.from(`${JSON.stringify(event)}\n`)));
    },
    cancel() {
      unsubscribe();
      // A window that has gone cannot say that its entry is over.
      session.entryHold.set(client, false);
    },
  });
}
