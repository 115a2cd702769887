<script lang="ts">
  import Trash from '@lucide/svelte/icons/trash-2';
  import { valuesIn } from '../../src-shared/edits/attributes';
  import type { Change } from '../../src-shared/edits/change';
  import { addAttribute, replaceAttribute, setOptions } from '../../src-shared/edits/scheme';
  import { ATTRIBUTE_KINDS, type Attribute } from '../../src-shared/model/scheme';
  import Button from '../controls/Button.svelte';
  import LineForm from '../controls/LineForm.svelte';
  import Select from '../controls/Select.svelte';
  import type { Labels } from '../state/labels.svelte';
  import { questions } from '../state/question.svelte';

  const { labels, commit }: { labels: Labels; commit: (change: () => Change) => void } = $props();
  const { scheme, sets } = $derived(labels);
  const tracks = $derived([...sets.working.values(), ...sets.reference.values()]);
  const unread = $derived(labels.status !== 'complete');

  const KINDS = { boolean: 'Yes or no', choice: 'A choice', text: 'Text' };

  let kind = $state<Attribute['kind']>('boolean');

  function rename(from: string, field: HTMLInputElement): void {
    const to = field.value.trim().normalize();
    field.value = from;
    if (to && to !== from) commit(() => replaceAttribute(scheme, sets, from, to));
  }

  /** A comma within a choice, as an import may bring, is shown and typed with a backslash before it. */
  const joined = (options: string[] = []): string => options.map((text) => text.replaceAll(',', '\\,')).join(', ');

  function choose({ name, options }: Attribute, field: HTMLInputElement): void {
    const typed = field.value.split(/(?<!\\),/).map((text) => text.replaceAll('\\,', ',').trim().normalize());
    field.value = joined(options);
    const distinct = typed.filter((text, i) => text && typed.indexOf(text) === i);
    if (joined(distinct) !== joined(options)) commit(() => setOptions(scheme, tracks, name, distinct));
  }

  async function remove(name: string): Promise<void> {
    const question = {
      title: `Remove ${name}?`,
      text: 'Its values go from all tracks that have one.',
      decline: 'Keep it',
      agree: 'Remove it',
    };
    if (!valuesIn(tracks).has(name) || (await questions.ask(question)))
      commit(() => replaceAttribute(scheme, sets, name));
  }
</script>

{#if scheme.attributes.length > 0}
  <ul class="stack" aria-label="Attributes">
    {#each scheme.attributes as attribute (attribute.name)}
      {@const { name } = attribute}
      <li class="row">
        <input
          class="name"
          aria-label="Name of attribute {name}"
          maxlength="60"
          value={name}
          disabled={unread}
          onchange={(event) => rename(name, event.currentTarget)}
        />
        {#if attribute.kind === 'choice'}
          <input
            class="grow"
            aria-label="Choices of {name}"
            placeholder="Its choices, with commas between them"
            value={joined(attribute.options)}
            disabled={unread}
            onchange={(event) => choose(attribute, event.currentTarget)}
          />
        {:else}
          <span class="kind grow muted">{KINDS[attribute.kind]}</span>
        {/if}
        <Button
          variant="quiet"
          icon={Trash}
          label="Remove attribute {name}"
          disabled={unread}
          onclick={() => remove(name)}
        />
      </li>
    {/each}
  </ul>
{/if}
<div class="row">
  <Select
    label="Kind of the new attribute"
    bind:value={kind}
    options={ATTRIBUTE_KINDS.map((value) => ({ value, label: KINDS[value] }))}
  />
  <div class="grow">
    <LineForm
      label="New attribute"
      action="Define"
      maxlength={60}
      onsubmit={(name) => commit(() => addAttribute(scheme, { name, kind, ...(kind === 'choice' && { options: [] }) }))}
    />
  </div>
</div>

<style>
  ul {
    gap: 4px;
  }
  .name {
    width: 180px;
  }
  .kind {
    padding-left: 8px;
  }
</style>
