<script lang="ts">
  import Reset from '@lucide/svelte/icons/rotate-ccw';
  import Trash from '@lucide/svelte/icons/trash-2';
  import { renameClassEverywhere, type Change } from '../../src-shared/edits/change';
  import { MIN_SIZE } from '../../src-shared/edits/correct';
  import { withClassRenamed, withStyle } from '../../src-shared/edits/scheme';
  import { CLASS_FACTS } from '../../src-shared/model/classes';
  import { LARGEST_SIZE, styleOf, usualSize, type ClassStyle } from '../../src-shared/model/scheme';
  import { counted } from '../../src-shared/wording';
  import Button from '../controls/Button.svelte';
  import LineForm from '../controls/LineForm.svelte';
  import NumberField from '../controls/NumberField.svelte';
  import { classColour, hex } from '../scene/palette';
  import type { Labels } from '../state/labels.svelte';

  const { labels, commit }: { labels: Labels; commit: (change: () => Change) => void } = $props();
  const { classes, scheme } = $derived(labels);

  const SETS = ['working', 'reference'] as const;
  const SIZES = ['length', 'width', 'height'] as const;

  const usesOf = (name: string): number =>
    SETS.flatMap((set) => [...labels.sets[set].values()]).filter((track) => track.class === name).length;

  function set(description: string, what: Pick<Change, 'classes' | 'scheme'>): void {
    commit(() => ({ description, before: [], after: [], ...what }));
  }

  function restyle(verb: string, style: ClassStyle): void {
    set(`${verb} class ${style.name}`, { scheme: withStyle(scheme, { ...styleOf(scheme, style.name), ...style }) });
  }

  function rename(from: string, field: HTMLInputElement): void {
    const to = field.value.trim();
    field.value = from;
    if (!to || to === from) return;
    commit(() => ({
      ...renameClassEverywhere(classes, labels.sets, from, to),
      scheme: withClassRenamed(scheme, classes, from, to),
    }));
  }

  function remove(name: string): void {
    set(`Remove class ${name}`, {
      classes: classes.filter((other) => other !== name),
      scheme: withStyle(scheme, { name }),
    });
  }
</script>

<ul class="stack" aria-label="Classes">
  {#each classes as name, i (name)}
    {@const uses = usesOf(name)}
    {@const size = usualSize(scheme, name) ?? CLASS_FACTS.other.usual}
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
      <input
        type="color"
        aria-label="Colour of {name}"
        value={hex(classColour(name, scheme))}
        onchange={(event) => restyle('Colour', { name, colour: event.currentTarget.value })}
      />
      {#each SIZES as key (key)}
        <span class="size" title="Usual {key}">
          <NumberField
            label="Usual {key} of {name}"
            value={size[key]}
            min={MIN_SIZE}
            max={LARGEST_SIZE}
            step={0.1}
            digits={2}
            unit="m"
            onchange={(value) => restyle('Size', { name, size: { ...size, [key]: value } })}
          />
        </span>
      {/each}
      <span class="uses number muted small">{uses > 0 ? counted(uses, 'track') : ''}</span>
      <Button
        variant="quiet"
        icon={Reset}
        label="Reset the colour and size of {name}"
        disabled={!styleOf(scheme, name)}
        onclick={() => set(`Reset class ${name}`, { scheme: withStyle(scheme, { name }) })}
      />
      <Button
        variant="quiet"
        icon={Trash}
        label="Remove class {name}"
        disabled={uses > 0 || classes.length === 1}
        onclick={() => remove(name)}
      />
    </li>
  {/each}
</ul>
<LineForm
  label="New class"
  action="Add"
  maxlength={60}
  onsubmit={(name) => classes.includes(name) || set(`Add class ${name}`, { classes: [...classes, name] })}
/>

<style>
  ul {
    gap: 4px;
  }
  li input[type='color'] {
    width: var(--control-height);
    padding: 0 2px;
    cursor: pointer;
  }
  .size {
    display: grid;
    width: 70px;
  }
  .uses {
    width: 64px;
  }
</style>
