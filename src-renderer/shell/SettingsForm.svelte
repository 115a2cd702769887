<!-- @component The method's settings, built from their schema. -->
<script lang="ts">
  import { toJSONSchema } from 'zod';
  import { settingsSchema, type Settings } from '../../src-shared/model/settings';
  import NumberField from '../controls/NumberField.svelte';
  import Select from '../controls/Select.svelte';

  let { settings = $bindable() }: { settings: Settings } = $props();

  const fields = Object.entries(toJSONSchema(settingsSchema).properties ?? {}).flatMap(([key, schema]) =>
    typeof schema === 'object' ? [{ key: key as keyof Settings, schema }] : [],
  );

  /** "cellSize" as "Cell size". */
  const labelOf = (key: string): string =>
    key[0].toUpperCase() + key.slice(1).replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);

  function set(key: keyof Settings, value: unknown): void {
    settings = { ...settings, [key]: value };
  }
</script>

<div class="form">
  {#each fields as { key, schema } (key)}
    {@const [label, value] = [labelOf(key), settings[key]]}
    <div title="--set {key}={value}">
      {label}
      {#if value !== schema.default}<span class="default small">default {schema.default}</span>{/if}
      <p class="muted small">{schema.description}</p>
    </div>
    {#if typeof value === 'boolean'}
      <input type="checkbox" aria-label={label} checked={value} onchange={() => set(key, !value)} />
    {:else if typeof value === 'number'}
      <NumberField
        {label}
        {value}
        min={schema.minimum}
        max={schema.maximum}
        integer={schema.type === 'integer'}
        step={(schema.maximum ?? Infinity) <= 10 && schema.type !== 'integer' ? 0.05 : 1}
        onchange={(next) => set(key, next)}
      />
    {:else if schema.enum}
      <Select
        {label}
        value={String(value)}
        options={schema.enum.map((choice) => ({ value: String(choice), label: String(choice) }))}
        onchange={(next) => set(key, next)}
      />
    {:else}
      <input aria-label={label} {value} onchange={(event) => set(key, event.currentTarget.value)} />
    {/if}
  {/each}
</div>

<style>
  .form {
    display: grid;
    grid-template-columns: 1fr 120px;
    align-items: center;
    gap: 8px 16px;
  }
  .default {
    margin-left: 6px;
    color: var(--accent);
  }
  input[type='checkbox'] {
    justify-self: start;
  }
</style>
