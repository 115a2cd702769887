import type { EvaluationReply, EvaluationRequest } from '../../src-shared/api/evaluation';
import type { LabelSet } from '../../src-shared/api/labels';
import { messageOf } from '../../src-shared/errors';
import { entryOf } from '../../src-shared/groups';
import { DEFAULT_GATES, type Matching, type Scope } from '../../src-shared/metrics/matching';
import type { Progress } from '../../src-shared/model/run';
import { api } from '../state/api';
import type { Labels } from '../state/labels.svelte';
import { rest } from '../state/pauses';

/** Milliseconds between questions about a scoring's progress. */
const POLL = 500;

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
  /** Of a scoring that takes a while. */
  progress = $state.raw<Progress>();
  /** The user stopped the scoring, so there are no figures until it is asked for again. */
  cancelled = $state(false);

  private asked?: string;
  /** Of the scoring whose answer is awaited. */
  private ticket?: string;

  // Not `$derived`, which would stop following once the tab that made this object is gone.
  get request(): EvaluationRequest {
    return {
      predictions: this.predictions,
      reference: this.reference,
      matching: { match: this.match, gate: this.gates[this.match] },
      agent: this.agent || undefined,
      everywhere: !this.inRegion,
    };
  }

  /** Asks again if the question has changed, or the labels have: `revision` counts their changes. */
  async refresh(request: EvaluationRequest, scope: Scope, revision: number): Promise<void> {
    const key = JSON.stringify([request, scope, revision]);
    if (key === this.asked) return;
    this.stop();
    const ticket = (this.ticket = crypto.randomUUID());
    [this.asked, this.busy, this.cancelled] = [key, true, false];
    void this.follow(ticket);
    try {
      const reply = await api.call('evaluation/figures', { ...request, scope, ticket });
      if (this.ticket === ticket) this.end({ request, reply });
    } catch (error) {
      if (this.ticket === ticket) this.end(undefined, messageOf(error));
    }
  }

  cancel(): void {
    this.stop();
    this.end(undefined);
    this.cancelled = true;
  }

  private stop(): void {
    const { ticket } = this;
    // If this fails, the scoring only runs on for nobody.
    if (ticket) api.call('evaluation/cancel', { ticket }).catch(() => undefined);
  }

  private end(answer: Inquiry['answer'], failure?: string): void {
    [this.answer, this.failure] = [answer, failure];
    [this.busy, this.progress, this.ticket] = [false, undefined, undefined];
    if (!answer) this.asked = undefined;
  }

  private async follow(ticket: string): Promise<void> {
    for (await rest(POLL); this.ticket === ticket; await rest(POLL)) {
      const progress = await api.call('evaluation/progress', { ticket }).catch(() => null);
      if (this.ticket === ticket) this.progress = progress ?? this.progress ?? { stage: 'Scoring', fraction: 0 };
    }
  }
}

const inquiries = new WeakMap<Labels, Inquiry>();

/** One for each open project, so that it outlasts a visit to the scene. */
export const inquiryOf = (labels: Labels): Inquiry => entryOf(inquiries, labels, () => new Inquiry());
