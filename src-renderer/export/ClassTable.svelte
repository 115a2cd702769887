<!-- @component The boxes that will go out, by class and range. Each class can be left out or given another name. -->
<script lang="ts">
  import { RANGE_BANDS, type ExportPreview } from '../../src-shared/api/export';
  import { sum } from '../../src-shared/statistics';
  import Checkbox from '../controls/Checkbox.svelte';
  import type { Exporter } from './exporter.svelte';

  const { exporter, counts }: { exporter: Exporter; counts: ExportPreview['classes'] } = $props();

  const BANDS = [...RANGE_BANDS.map((edge, i) => `${RANGE_BANDS[i - 1] ?? 0}–${edge} m`), 'Farther'];

  const { choices } = $derived(exporter);
  const names = $derived(new Map(choices.rename));
  const isChosen = (name: string): boolean => choices.classes?.includes(name) ?? true;

  function choose(name: string, wanted: boolean): void {
    const classes = counts.map((row) => row.name).filter((other) => (other === name ? wanted : isChosen(other)));
    exporter.choices.classes = classes.length === counts.length ? undefined : classes;
  }

  function rename(name: string, to: string): void {
    const others = (choices.rename ?? []).filter(([from]) => from !== name);
    exporter.choices.rename = to && to !== name ? [...others, [name, to]] : others;
  }
</script>

<table aria-label="Boxes by class and range">
  <thead>
    <tr>
      <th>Class</th>
      <th>Goes out as</th>
      {#each [...BANDS, 'Boxes'] as band (band)}<th class="number">{band}</th>{/each}
    </tr>
  </thead>
  <tbody>
    {#each counts as { name, written, boxes } (name)}
      <tr>
        <td><Checkbox label={name} checked={isChosen(name)} onchange={(wanted) => choose(name, wanted)} /></td>
        <td>
          <input
            type="text"
            aria-label={`Name for ${name}`}
            placeholder={written}
            value={names.get(name) ?? ''}
            disabled={!isChosen(name)}
            onchange={(event) => rename(name, event.currentTarget.value.trim())}
          />
        </td>
        {#each [...boxes, sum(boxes)] as count, i (i)}
          <td class={['number', { muted: i < boxes.length }]}>{count ? count.toLocaleString('en') : '–'}</td>
        {/each}
      </tr>
    {/each}
  </tbody>
</table>

<style>
  table {
    width: 100%;
  }
  th,
  td {
    white-space: nowrap;
  }
  td {
    padding-block: 2px;
  }
  input {
    width: 130px;
  }
</style>
