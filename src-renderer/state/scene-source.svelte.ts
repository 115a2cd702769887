/* eslint-disable svelte/prefer-svelte-reactivity -- these maps are private bookkeeping that nothing in view reads */
import { untrack } from 'svelte';
import type { ReplyOf, RequestOf, SceneRoutes } from '../../src-shared/api/routes';
import { messageOf } from '../../src-shared/errors';
import { api } from './api';
import { painted } from './pauses';

/** Bytes of answers kept: a few seconds of frames, to step back and forth in. */
const BUDGET = 96e6;

function sizeOf(reply: object): number {
  return Object.values(reply).reduce<number>(
    (sum, part) => sum + (ArrayBuffer.isView(part) ? part.byteLength : 200),
    1000,
  );
}

/** A finished run's grids and points, with the latest answers kept. */
export class SceneSource {
  /** How many things in view are waiting for data. */
  waiting = $state(0);
  /** Why the last of them could not be had. */
  problem = $state<string>();

  private readonly answers = new Map<string, { reply: Promise<object>; bytes: number }>();
  private bytes = 0;
  private showFirst?: () => void;
  /** Resolves when all that was first asked for is in view. */
  readonly firstShown = new Promise<void>((resolve) => (this.showFirst = resolve));

  ask<K extends keyof SceneRoutes>(name: K, query: RequestOf<K>): Promise<ReplyOf<K>> {
    const key = name + JSON.stringify(query);
    const answer = this.answers.get(key) ?? this.request(key, api.call<keyof SceneRoutes>(name, query));
    // A Map keeps the order of insertion, so the least recently used comes first.
    this.answers.delete(key);
    this.answers.set(key, answer);
    return answer.reply as Promise<ReplyOf<K>>;
  }

  /**
   * For a component as it starts: the result of `load` for the latest `query`. One load runs at a time, and queries that
   * come and go meanwhile are skipped. When there is nothing to do, those that `ahead` expects next are loaded.
   */
  watch<Q, R>(
    query: () => Q | undefined,
    load: (query: Q) => Promise<R>,
    ahead?: (query: Q) => Q[],
  ): { readonly current: { query: Q; value: R } | undefined } {
    let current = $state.raw<{ query: Q; value: R }>();
    let wanted: Q | undefined;
    let busy = false;
    const key = $derived(JSON.stringify(query()));

    const work = async (): Promise<void> => {
      busy = true;
      this.waiting++;
      let done: Q | undefined;
      while (wanted !== undefined && wanted !== done) {
        done = wanted;
        try {
          const value = await load(done);
          if (wanted !== undefined) current = { query: done, value };
          this.problem = undefined;
        } catch (error) {
          [current, this.problem] = [undefined, messageOf(error)];
        }
      }
      this.waiting--;
      busy = false;
      // Without a GPU, painting needs the cores that loading ahead would take.
      await painted();
      if (this.waiting === 0) this.showFirst?.();
      for (const next of done !== undefined && current ? (ahead?.(done) ?? []) : []) {
        // A failure is reported if that frame is ever shown.
        if (wanted === done) await load(next).catch(() => undefined);
      }
    };

    $effect(() => {
      wanted = key === undefined ? undefined : untrack(query);
      if (wanted === undefined) current = undefined;
      else if (!busy) void untrack(work);
      return () => (wanted = undefined);
    });

    return {
      get current() {
        return current;
      },
    };
  }

  private request(key: string, reply: Promise<object>): { reply: Promise<object>; bytes: number } {
    const answer = { reply, bytes: 0 };
    reply.then(
      (value) => {
        if (this.answers.get(key) === answer) this.bytes += answer.bytes = sizeOf(value);
        for (const [oldKey, old] of this.answers) {
          if (this.bytes <= BUDGET) break;
          this.answers.delete(oldKey);
          this.bytes -= old.bytes;
        }
      },
      () => this.answers.delete(key),
    );
    return answer;
  }
}
