<!-- @component What is compared with what, and by which rules. -->
<script lang="ts">
  import FileInput from '@lucide/svelte/icons/file-input';
  import { SHOWN_SETS } from '../../src-shared/api/labels';
  import Button from '../controls/Button.svelte';
  import Checkbox from '../controls/Checkbox.svelte';
  import Field from '../controls/Field.svelte';
  import NumberField from '../controls/NumberField.svelte';
  import Section from '../controls/Section.svelte';
  import Select from '../controls/Select.svelte';
  import { app } from '../state/app.svelte';
  import type { Review } from '../state/review.svelte';
  import type { Inquiry } from './inquiry.svelte';

  const { inquiry, review }: { inquiry: Inquiry; review: Review } = $props();

  const TITLES: Record<(typeof SHOWN_SETS)[number], string> = {
    candidates: 'Candidates',
    generated: 'Labels as generated',
    working: 'Reviewed labels',
    reference: 'Reference',
    predictions: 'Predictions',
  };
  const MATCHES = [
    { value: 'distance', label: 'Centre distance' },
    { value: 'iou', label: 'Bird’s-eye IoU' },
  ] as const;

  const sets = $derived(
    SHOWN_SETS.map((value) => ({ value, label: `${TITLES[value]} (${app.project?.trackCounts[value] ?? 0})` })),
  );
  const agents = $derived([
    { value: '', label: 'Anyone' },
    ...review.agents.map(({ id }) => ({ value: id, label: id })),
  ]);
  const hasRegion = $derived(review.labels.region.length > 0);
</script>

<div>
  <Section title="Labels">
    <Field label="Score"><Select bind:value={inquiry.predictions} options={sets} /></Field>
    <Field label="Against"><Select bind:value={inquiry.reference} options={sets} /></Field>
    <Button icon={FileInput} onclick={() => (inquiry.importing = true)}>Import labels…</Button>
  </Section>
  <Section title="Pairing">
    <Field label="By"><Select bind:value={inquiry.match} options={MATCHES} /></Field>
    {#if inquiry.match === 'distance'}
      <Field label="Up to">
        <NumberField bind:value={inquiry.gates.distance} min={0.05} max={20} step={0.5} unit="m" />
      </Field>
    {:else}
      <Field label="At least"><NumberField bind:value={inquiry.gates.iou} min={0.01} max={1} step={0.05} /></Field>
    {/if}
  </Section>
  <Section title="What counts">
    <Field label="Seen by" hint="To judge one vehicle’s tracker, count only what that vehicle could see.">
      <Select bind:value={inquiry.agent} options={agents} />
    </Field>
    {#if hasRegion}
      <Checkbox bind:checked={inquiry.inRegion} label="Only within the region" />
    {:else}
      <p class="muted small">No region is drawn, so boxes count everywhere.</p>
    {/if}
  </Section>
</div>

<style>
  div {
    --label-width: 52px;
  }
</style>
