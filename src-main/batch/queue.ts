import { createHash, randomUUID } from 'node:crypto';
import { hostname } from 'node:os';
import { InputError, isInputError, messageOf } from '../../src-shared/errors';
import { ProjectInUseError } from '../project/lock';
import { batchJobSchema, failure, type BatchJob, type Outcome } from './job';
import { Queue, QueueEvents, Redis, UnrecoverableError, WaitingError, Worker } from './redis';

const QUEUE = 'gridtruth';
const WEEK = 7 * 24 * 3600;

const JOB_OPTIONS = {
  attempts: 4,
  backoff: { type: 'exponential', delay: 5000 },
  removeOnComplete: { age: WEEK },
  removeOnFail: { age: WEEK },
};

/** A dead worker's job moves on within about 20 s. Should a live one be given up on, its project's lock still holds. */
const WORKER_OPTIONS = { lockDuration: 10_000, stalledInterval: 5000, maxStalledCount: 3 };

/** Milliseconds to wait for the first answer. */
const CONNECT_TIMEOUT = 10_000;

export interface QueueOptions {
  url: string;
  signal: AbortSignal;
  /** For trouble that heals itself, such as a lost connection. */
  onWarning(warning: string): void;
}

export interface OpenQueue {
  /** Resolves when a worker has finished the job, or BullMQ has given it up. */
  submit(job: BatchJob): Promise<Outcome>;
  close(): Promise<void>;
}

/** Without the password. There is no default host, so an address must name one. */
function printable(url: string): string {
  const address = URL.canParse(url) ? new URL(url) : undefined;
  if (address?.hostname && /^rediss?:$/.test(address.protocol)) return `${address.protocol}//${address.host}`;
  throw new InputError('--queue: write the address as redis://HOST:PORT, or rediss:// for TLS.');
}

/** Fails if the server is not there at first; afterwards it reconnects for as long as it takes. */
async function connect({ url, onWarning }: QueueOptions): Promise<{ connection: Redis; onError(error: Error): void }> {
  const name = printable(url);
  const connection = new Redis(url, { lazyConnect: true, maxRetriesPerRequest: null });
  let timer: NodeJS.Timeout | undefined;
  await new Promise((resolve, reject) => {
    timer = setTimeout(() => reject(new Error('no answer')), CONNECT_TIMEOUT);
    connection.on('error', reject).connect().then(resolve, reject);
  })
    .catch((error) => {
      connection.disconnect();
      throw new InputError(`${name}: the queue cannot be reached (${messageOf(error) || 'connection refused'}).`);
    })
    .finally(() => clearTimeout(timer));

  const reported = new Set<string>();
  connection.on('ready', () => reported.clear());
  const onError = ({ message }: Error): void => {
    if (!reported.has(message)) onWarning(`${name}: ${message}`);
    reported.add(message);
  };
  return { connection, onError };
}

export async function openQueue(options: QueueOptions): Promise<OpenQueue> {
  const { connection, onError } = await connect(options);
  const queue = new Queue<BatchJob, Outcome>(QUEUE, { connection }).on('error', onError).setMaxListeners(0);
  const events = new QueueEvents(QUEUE, { connection }).on('error', onError).setMaxListeners(0);
  await events.waitUntilReady();
  // A server may come back without its jobs. Adding one that it still has does nothing.
  const awaited = new Map<string | undefined, BatchJob>();
  connection.on('ready', () => {
    for (const [jobId, job] of awaited) queue.add('run', job, { ...JOB_OPTIONS, jobId }).catch(onError);
  });
  return {
    async submit(job) {
      // A batch that is started again joins the jobs that are still waiting.
      const deduplication = { id: createHash('sha256').update(JSON.stringify(job)).digest('hex') };
      // Redis's own numbers would start again with the server, and then name other jobs.
      const queued = await queue.add('run', job, { ...JOB_OPTIONS, deduplication, jobId: randomUUID() });
      awaited.set(queued.id, job);
      const outcome = await queued.waitUntilFinished(events).catch(failure);
      awaited.delete(queued.id);
      return outcome;
    },
    async close() {
      await Promise.all([events.close(), queue.close()]);
      connection.disconnect();
    },
  };
}

/** Takes jobs one at a time until it is closed. A job that the signal stops goes back to the queue. */
export async function takeJobs(
  options: QueueOptions,
  work: (job: BatchJob) => Promise<Outcome>,
): Promise<{ close(): Promise<void> }> {
  const { connection, onError } = await connect(options);
  const worker = new Worker<unknown, Outcome>(
    QUEUE,
    async (queued, token) => {
      const { data: job } = batchJobSchema.safeParse(queued.data);
      if (!job) throw new UnrecoverableError('This job is not one that this version of Gridtruth understands.');
      try {
        return await work(job);
      } catch (error) {
        if (options.signal.aborted) {
          await queued.moveToWait(token);
          throw new WaitingError();
        }
        // The cause may lie in this machine alone, such as storage that is not mounted.
        const cause = `On ${hostname()}: ${messageOf(error)}`;
        if (isInputError(error) && !(error instanceof ProjectInUseError)) return failure(new InputError(cause));
        throw new Error(cause, { cause: error });
      }
    },
    { connection, ...WORKER_OPTIONS },
  ).on('error', onError);
  await worker.waitUntilReady();
  return {
    async close() {
      await worker.close(connection.status !== 'ready');
      connection.disconnect();
    },
  };
}
