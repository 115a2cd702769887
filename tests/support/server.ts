import type { Job } from '../../src-shared/api/app';
import { ApiClient } from '../../src-shared/api/client';
import { startCli, type CliOptions, type Started } from './cli';

export interface Server {
  /** With the token: the address to open in a browser. */
  url: string;
  api: ApiClient;
  /** As Ctrl+C does. */
  stop(): Promise<void>;
  kill(): Promise<void>;
}

/** Starts `gridtruth serve`, which may use all that lies in `cwd`. */
export function startServer(
  options: CliOptions & { cwd: string; project?: string; allow?: string[] },
): Promise<Server> {
  const allowed = (options.allow ?? []).flatMap((folder) => ['--allow', folder]);
  return connect(startCli(['serve', ...(options.project ? [options.project] : []), ...allowed], options));
}

/** To a command that is about to print a server's address. */
export async function connect({ child, done, printed }: Started): Promise<Server> {
  const url = (await printed(/^http:\S+\n/m)).trim();
  const end = (signal: NodeJS.Signals) => async () => {
    child.kill(signal);
    await done;
  };
  return { url, api: clientOf(url), stop: end('SIGINT'), kill: end('SIGKILL') };
}

export function clientOf(url: string): ApiClient {
  const authorization = `Bearer ${new URL(url).searchParams.get('token')}`;
  return new ApiClient((path, init) =>
    fetch(new URL(path, url), { ...init, headers: { ...init.headers, authorization } }),
  );
}

/** Waits until no job is running, and returns the last. */
export async function jobEnd(api: ApiClient): Promise<Job | undefined> {
  const listening = new AbortController();
  try {
    for await (const event of api.events(listening.signal)) {
      if (event.type === 'state' && event.state.job?.status !== 'running') return event.state.job;
    }
    throw new Error('The server stopped during a job.');
  } finally {
    listening.abort();
  }
}
