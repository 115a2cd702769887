import { getRequestListener } from '@hono/node-server';
import type { MiddlewareHandler } from 'hono';
import { getCookie, setCookie } from 'hono/cookie';
import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Session } from '../session/session';
import { createHandler } from './handler';

const ADDRESS = '127.0.0.1';
/** Any port, so that an SSH tunnel may have its own. */
const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost)(:\d+)?$/i;

export interface LoopbackServer {
  /** With the token. */
  url: string;
  close(): void;
}

/** Port 0 picks a free one. */
export async function serveOnLoopback(session: Session, port: number): Promise<LoopbackServer> {
  const server = createServer().listen(port, ADDRESS);
  await once(server, 'listening');
  const bound = (server.address() as AddressInfo).port;
  const token = randomBytes(24).toString('hex');
  // Browsers share cookies between ports, so each server names its own.
  const { fetch } = createHandler(session, guard(token, `gridtruth-${bound}`));
  server.on('request', getRequestListener(fetch));
  return {
    url: `http://${ADDRESS}:${bound}/?token=${token}`,
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}

const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

/** Host stops DNS rebinding, Origin other sites and other local ports, and the token other users of the machine. */
function guard(token: string, cookie: string): MiddlewareHandler {
  const isToken = (text?: string): boolean => text !== undefined && timingSafeEqual(digest(text), digest(token));
  return async (c, next) => {
    const [host = '', origin] = [c.req.header('host'), c.req.header('origin')];
    if (!LOOPBACK_HOST.test(host)) return c.json({ error: 'Gridtruth answers only at its loopback address.' }, 403);
    if (origin !== undefined && origin !== `http://${host}`) {
      return c.json({ error: 'Gridtruth answers only its own page.' }, 403);
    }
    if (isToken(c.req.query('token'))) setCookie(c, cookie, token, { httpOnly: true, sameSite: 'Strict' });
    else if (!isToken(getCookie(c, cookie)) && !isToken(c.req.header('authorization')?.replace(/^Bearer /, ''))) {
      return c.json({ error: 'Open the address that gridtruth serve printed, with its token.' }, 401);
    }
    return next();
  };
}
