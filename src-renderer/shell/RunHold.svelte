<!-- @component Asks a run not to end in the middle of an entry, as the window is then made anew. -->
<script lang="ts">
  import { api } from '../state/api';
  import { app } from '../state/app.svelte';
  import { input } from '../state/input.svelte';
  import { questions } from '../state/question.svelte';
  import type { Review } from '../state/review.svelte';

  const { review }: { review: Review } = $props();

  /** Milliseconds, in which one entry may lead to the next. */
  const PAUSE = 500;

  let activeElement = $state<Element | null>(null);
  const typing = $derived(activeElement?.matches('textarea, input:not([type]), input[type=text]'));
  // The training's dialog may stay open for long, and outlives the window's review.
  const asking = $derived((app.dialog && app.dialog !== 'train') || app.picking || questions.current);
  const editing = $derived(review.draft ?? (review.outline.length > 0 || input.busy || review.labels.unsaved > 0));
  const held = $derived(app.running && app.connected && Boolean(typing || asking || editing));

  let sent: Promise<unknown> = Promise.resolve();
  let release: number | undefined;

  /** In order. One fails only with the connection, whose end lets go anyway. */
  function send(held: boolean): void {
    sent = sent.then(() => api.call('run/hold', { client: api.id, held })).catch(() => undefined);
  }

  $effect(() => {
    if (!held) return;
    clearTimeout(release);
    send(true);
    return () => (release = window.setTimeout(() => send(false), PAUSE));
  });
</script>

<svelte:document bind:activeElement />
