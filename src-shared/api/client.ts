import type { Track } from '../model/labels';
import type { AppEvent } from './app';
import { decode, encode } from './codec';
import type { LabelSet } from './labels';
import { unpackTrack } from './packed-track';
import type { ReplyOf, RequestOf, RouteName } from './routes';

/** About 2 MB: small enough that reading a page never stalls the window. */
const BOXES_PER_PAGE = 20_000;

export class ApiError extends Error {
  override name = 'ApiError';

  constructor(
    message: string,
    readonly status: number,
  ) {
    super(message);
  }
}

type Arguments<K extends RouteName> =
  RequestOf<K> extends undefined
    ? [request?: undefined, signal?: AbortSignal]
    : [request: RequestOf<K>, signal?: AbortSignal];

export class ApiClient {
  /** Tells this client from others of the same server. */
  readonly id = crypto.randomUUID();

  /** `send` is `fetch`, or a wrapper of it; it is given relative addresses. */
  constructor(private readonly send: (url: string, init: RequestInit) => Promise<Response> = (...to) => fetch(...to)) {}

  async call<K extends RouteName>(name: K, ...[request, signal]: Arguments<K>): Promise<ReplyOf<K>> {
    const { type, bytes } = encode(request);
    const init = { method: 'POST', headers: { 'content-type': type }, body: bytes, signal };
    const response = await checked(await this.send(`api/${name}`, init));
    return decode(response.headers.get('content-type'), await response.arrayBuffer()) as ReplyOf<K>;
  }

  /** A label set's tracks, a page at a time, in order of start time. */
  async *trackPages(set: LabelSet, signal?: AbortSignal): AsyncGenerator<Track[]> {
    const outline = await this.call('labels/outline', { set }, signal);
    for (let next = 0; next < outline.length;) {
      const ids: string[] = [];
      for (let boxes = 0; next < outline.length && boxes < BOXES_PER_PAGE; next++) {
        ids.push(outline[next].id);
        boxes += outline[next].boxes;
      }
      yield (await this.call('labels/tracks', { set, ids }, signal)).map(unpackTrack);
    }
  }

  /** Ends, or throws, when the connection is lost. */
  async *events(signal?: AbortSignal): AsyncGenerator<AppEvent> {
    const { body } = await checked(await this.send(`api/events?client=${this.id}`, { signal }));
    if (!body) return;
    const reader = body.pipeThrough(new TextDecoderStream()).getReader();
    let pending = '';
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      const lines = (pending + chunk.value).split('\n');
      pending = lines.pop() ?? '';
      for (const line of lines) yield JSON.parse(line) as AppEvent;
    }
  }
}

async function checked(response: Response): Promise<Response> {
  if (response.ok) return response;
  const failure = (await response.json().catch(() => ({}))) as { error?: string };
  throw new ApiError(failure.error ?? `The request failed with status ${response.status}.`, response.status);
}
