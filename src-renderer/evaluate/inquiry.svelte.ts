import type { EvaluationReply, EvaluationRequest } from '../../src-shared/api/evaluation';
import type { LabelSet } from '../../src-shared/api/labels';
import { messageOf } from '../../src-shared/errors';
import { entryOf } from '../../src-shared/groups';
import { DEFAULT_GATES, type Matching, type Scope } from '../../src-shared/metrics/matching';
import { api } from '../state/api';
import type { Labels } from '../state/labels.svelte';

export type Listed = 'errors' | 'missed' | 'false' | 'switch' | 'unseen';

/** What the user asks in the Evaluate tab, and the latest answer. */
export class Inquiry {
  predictions = $state<LabelSet>('working');
  reference = $state<LabelSet>('reference');
  scope = $state<Scope>('moving');
  match = $state<Matching['match']>('distance');
  readonly gates: Record<Matching['match'], number> = $state({ ...DEFAULT_GATES });
  /** The agent whose tracker is judged; empty for none. */
  agent = $state('');
  inRegion = $state(true);

  listed = $state<Listed>('errors');
  /** The row of the list that was last gone to. */
  visited = $state<string>();
  importing = $state(false);

  answer = $state.raw<{ request: EvaluationRequest; reply: EvaluationReply }>();
  failure = $state<string>();
  busy = $state(false);

  readonly request: EvaluationRequest = $derived({
    predictions: this.predictions,
    reference: this.reference,
    matching: { match: this.match, gate: this.gates[this.match] },
    agent: this.agent || undefined,
    everywhere: !this.inRegion,
  });

  private asked?: string;
  private pending = new AbortController();

  /** Asks again if the question has changed, or the labels have: `revision` counts their changes. */
  async refresh(request: EvaluationRequest, scope: Scope, revision: number): Promise<void> {
    const key = JSON.stringify([request, scope, revision]);
    if (key === this.asked) return;
    this.pending.abort();
    const { signal } = (this.pending = new AbortController());
    [this.asked, this.busy] = [key, true];
    try {
      const reply = await api.call('evaluation/figures', { ...request, scope }, signal);
      if (!signal.aborted) [this.answer, this.failure, this.busy] = [{ request, reply }, undefined, false];
    } catch (error) {
      if (!signal.aborted)
        [this.answer, this.failure, this.busy, this.asked] = [undefined, messageOf(error), false, undefined];
    }
  }
}

const inquiries = new WeakMap<Labels, Inquiry>();

/** One for each open project, so that it outlasts a visit to the scene. */
export const inquiryOf = (labels: Labels): Inquiry => entryOf(inquiries, labels, () => new Inquiry());
