<!-- @component The queue's order and filters. Each takes effect at once. -->
<script lang="ts">
  import { FLAG_NAMES } from '../../src-shared/edits/flag';
  import type { Filter, Order } from '../../src-shared/edits/queue';
  import { counted } from '../../src-shared/wording';
  import Button from '../controls/Button.svelte';
  import Dialog from '../controls/Dialog.svelte';
  import Field from '../controls/Field.svelte';
  import Select from '../controls/Select.svelte';
  import { getReview } from '../state/review.svelte';

  const { onclose }: { onclose: () => void } = $props();
  const review = getReview();
  const { lists, view } = review;

  const optionsOf = <T extends string>(names: Record<T, string>): { value: T; label: string }[] =>
    (Object.keys(names) as T[]).map((value) => ({ value, label: names[value] }));

  const ORDERS = optionsOf<Order>({
    doubtful: 'Least confident first',
    confident: 'Most confident first',
    id: 'Id',
    class: 'Class',
    motion: 'Motion',
    state: 'State',
    flags: 'Most flags first',
    range: 'Nearest first',
    start: 'Earliest first',
    duration: 'Longest first',
  });
  const MOTIONS = optionsOf<Filter['motion']>({ '': 'Any', dynamic: 'Dynamic', static: 'Static' });
  const STATES = optionsOf<Filter['state']>({
    '': 'Any',
    open: 'Open',
    accepted: 'Accepted, not yet approved',
    approved: 'Approved',
    returned: 'Sent back',
    edited: 'Edited',
    unsure: 'Unsure',
    noted: 'With an open note',
  });
  const FLAGS = optionsOf<Filter['flag']>({ '': 'Flagged or not', any: 'Any flag', none: 'No flag', ...FLAG_NAMES });
  const CONFIDENCES = [0, 5, 10, 20, 30, 40, 50, 60, 70, 80, 90, 95, 99, 100].map((percent) => ({
    value: percent / 100,
    label: `${percent}%`,
  }));
  const RANGES = [0, 10, 20, 30, 40, 50, 60, 80, 100].map((value) => ({ value, label: `${value} m` }));

  const list = $derived(lists.shown === 'candidates' ? 'candidates' : 'tracks');
  const used = $derived([...review.tracks.values(), ...lists.openCandidates].map((track) => track.class));
  const classes = $derived(
    [...new Set(['', ...review.labels.classes, ...used, view.filter.class])].map((value) => ({
      value,
      label: value || 'Any',
    })),
  );
</script>

<Dialog title="Sort and filter" width={400} {onclose}>
  <div class="fields stack">
    <Field label="Order"><Select label="Order" options={ORDERS} bind:value={view.orders[list]} /></Field>
    <Field label="Class"><Select label="Class" options={classes} bind:value={view.filter.class} /></Field>
    <Field label="Motion"><Select label="Motion" options={MOTIONS} bind:value={view.filter.motion} /></Field>
    {#if list === 'tracks'}
      <Field label="State"><Select label="State" options={STATES} bind:value={view.filter.state} /></Field>
      <Field label="Flag"><Select label="Flag" options={FLAGS} bind:value={view.filter.flag} /></Field>
    {/if}
    <Field label="Confidence">
      <span class="between">
        <Select label="Least confidence" options={CONFIDENCES} bind:value={view.filter.leastConfidence} />
        to
        <Select label="Most confidence" options={CONFIDENCES} bind:value={view.filter.mostConfidence} />
      </span>
    </Field>
    <Field label="Range" hint="How near a track comes to any sensor.">
      <span class="between">
        <Select label="Least range" options={RANGES} bind:value={view.filter.leastRange} />
        to
        <Select
          label="Most range"
          options={[...RANGES.slice(1), { value: Infinity, label: 'any' }]}
          bind:value={view.filter.mostRange}
        />
      </span>
    </Field>
  </div>
  {#snippet footer()}
    <span class="grow muted" role="status">{counted(lists[lists.shown].length, lists.shown.slice(0, -1))}</span>
    <Button disabled={!lists.narrowed} onclick={() => lists.clearFilter()}>Clear</Button>
    <Button variant="primary" onclick={onclose}>Done</Button>
  {/snippet}
</Dialog>

<style>
  .fields {
    --label-width: 90px;
  }
  .between {
    display: grid;
    grid-template-columns: 1fr auto 1fr;
    align-items: center;
    gap: 8px;
  }
</style>
