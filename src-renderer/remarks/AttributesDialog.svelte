<!-- @component Sets attributes on the selected tracks, or on their frames in the range. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { attributesAt, type Value } from '../../src-shared/edits/attributes';
  import { boxesIn } from '../../src-shared/edits/marks';
  import type { Attribute } from '../../src-shared/model/scheme';
  import Button from '../controls/Button.svelte';
  import Dialog from '../controls/Dialog.svelte';
  import Field from '../controls/Field.svelte';
  import Select from '../controls/Select.svelte';
  import { app } from '../state/app.svelte';
  import { input } from '../state/input.svelte';
  import type { Review } from '../state/review.svelte';
  import { inRange, setAttributes, subjectInWords } from './actions';

  const props: { review: Review; onclose: () => void } = $props();
  const { review, onclose } = untrack(() => props);

  /** Unlike any value. */
  const VARIES = '\0';

  const tracks = inRange(review);
  const { attributes } = review.labels.scheme;
  const held = tracks.flatMap((track) => boxesIn(track, review.range).map((box) => attributesAt(track, box)));
  const before = attributes.map(({ name }) =>
    held.every((values) => values.get(name) === held[0].get(name)) ? String(held[0].get(name) ?? '') : VARIES,
  );
  const typed = $state([...before]);

  const optionsOf = ({ kind, options = [] }: Attribute, i: number): { value: string; label: string }[] => [
    ...(before[i] === VARIES ? [{ value: VARIES, label: 'Varies' }] : []),
    { value: '', label: 'Not set' },
    ...(kind === 'boolean'
      ? [
          { value: 'true', label: 'Yes' },
          { value: 'false', label: 'No' },
        ]
      : options.map((value) => ({ value, label: value }))),
  ];

  function apply(event: Event): void {
    event.preventDefault();
    const changed = attributes.flatMap(({ name, kind }, i): [string, Value | undefined][] => {
      const text = typed[i].trim().normalize();
      return typed[i] === before[i] ? [] : [[name, !text ? undefined : kind === 'boolean' ? text === 'true' : text]];
    });
    onclose();
    if (changed.length > 0) input.run(() => setAttributes(review, new Map(changed)));
  }

  /** A form is submitted by Enter in a text field, but not in a list. */
  function onkeydown(event: KeyboardEvent): void {
    if (event.key !== 'Enter' || !(event.target instanceof HTMLSelectElement)) return;
    event.stopPropagation();
    apply(event);
  }
</script>

<Dialog title="Attributes of {subjectInWords(review, tracks)}" {onclose}>
  <!-- svelte-ignore a11y_no_noninteractive_element_interactions -->
  <form id="attributes" class="stack" onsubmit={apply} {onkeydown}>
    {#each attributes as attribute, i (attribute.name)}
      <Field label={attribute.name}>
        {#if attribute.kind === 'text'}
          <input
            value={before[i] === VARIES ? '' : before[i]}
            placeholder={before[i] === VARIES ? 'Varies' : 'Not set'}
            oninput={(event) => (typed[i] = event.currentTarget.value)}
          />
        {:else}
          <Select bind:value={typed[i]} options={optionsOf(attribute, i)} />
        {/if}
      </Field>
    {:else}
      <p class="muted">This project has no attributes yet. One may be yes or no, a choice, or text.</p>
    {/each}
  </form>
  {#snippet footer()}
    <Button onclick={() => (app.dialog = 'classes')}>Define attributes…</Button>
    {#if attributes.length > 0}<Button variant="primary" type="submit" form="attributes">Set</Button>{/if}
  {/snippet}
</Dialog>
