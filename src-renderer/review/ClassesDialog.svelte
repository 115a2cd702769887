<script lang="ts">
  import Plus from '@lucide/svelte/icons/plus';
  import Trash from '@lucide/svelte/icons/trash-2';
  import { renameClassEverywhere } from '../../src-shared/edits/change';
  import { counted } from '../../src-shared/wording';
  import Button from '../controls/Button.svelte';
  import Dialog from '../controls/Dialog.svelte';
  import { attempt } from '../state/messages.svelte';
  import type { Review } from '../state/review.svelte';

  const { review, onclose }: { review: Review; onclose: () => void } = $props();
  const { labels } = $derived(review);

  const SETS = ['working', 'reference'] as const;

  let added = $state('');

  const usesOf = (name: string): number =>
    SETS.flatMap((set) => [...labels.sets[set].values()]).filter((track) => track.class === name).length;

  function setList(description: string, classes: string[]): void {
    void attempt(() => review.commit({ description, before: [], after: [], classes }));
  }

  function rename(from: string, field: HTMLInputElement): void {
    const to = field.value.trim();
    field.value = from;
    if (!to || to === from) return;
    void attempt(() => labels.commit('working', renameClassEverywhere(labels.classes, labels.sets, from, to)));
  }

  function add(event: SubmitEvent): void {
    event.preventDefault();
    const name = added.trim();
    if (name && !labels.classes.includes(name)) setList(`Add class ${name}`, [...labels.classes, name]);
    added = '';
  }
</script>

<Dialog title="Classes" width={420} {onclose}>
  <p class="muted">Renaming a class renames it on all its tracks. The first nine have number keys.</p>
  <ul class="stack">
    {#each labels.classes as name, i (name)}
      {@const uses = usesOf(name)}
      <li class="row">
        <kbd style:visibility={i < 9 ? undefined : 'hidden'}>{(i + 1) % 10}</kbd>
        <input
          class="grow"
          aria-label="Name of class {name}"
          maxlength="60"
          value={name}
          disabled={labels.status !== 'complete'}
          onchange={(event) => rename(name, event.currentTarget)}
        />
        <span class="uses number muted small">{uses > 0 ? counted(uses, 'track') : ''}</span>
        <Button
          variant="quiet"
          icon={Trash}
          label="Remove class {name}"
          disabled={uses > 0 || labels.classes.length === 1}
          onclick={() =>
            setList(
              `Remove class ${name}`,
              labels.classes.filter((other) => other !== name),
            )}
        />
      </li>
    {/each}
  </ul>
  <form class="row" onsubmit={add}>
    <input class="grow" aria-label="New class" placeholder="New class" maxlength="60" bind:value={added} />
    <Button type="submit" icon={Plus} disabled={!added.trim()}>Add</Button>
  </form>
</Dialog>

<style>
  ul {
    gap: 4px;
  }
  .uses {
    width: 70px;
  }
</style>
