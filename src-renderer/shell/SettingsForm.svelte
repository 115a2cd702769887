<!-- @component The method's settings, built from their schema. -->
<script lang="ts">
  import { toJSONSchema } from 'zod';
  import { NO_DETECTOR } from '../../src-shared/model/detector';
  import { settingsSchema, type Settings } from '../../src-shared/model/settings';
  import NumberField from '../controls/NumberField.svelte';
  import Select from '../controls/Select.svelte';
  import ModelField from './ModelField.svelte';
  import { choiceName, SETTING_GROUPS, settingName } from './setting-names';

  let { settings = $bindable() }: { settings: Settings } = $props();

  const schemas = toJSONSchema(settingsSchema).properties ?? {};
  const grouped = Object.values(SETTING_GROUPS).flat();
  const other = settingsSchema.keyof().options.filter((key) => !grouped.includes(key));
  const groups = Object.entries({ ...SETTING_GROUPS, Other: other }).filter(([, keys]) => keys.length > 0);

  const inWords = (value: unknown): string =>
    typeof value === 'boolean' ? (value ? 'on' : 'off') : typeof value === 'string' ? choiceName(value) : String(value);

  function set(key: keyof Settings, value: unknown): void {
    settings = { ...settings, [key]: value };
    if (settings.detector === NO_DETECTOR) settings = { ...settings, flowSource: 'optimised' };
  }
</script>

{#each groups as [title, keys] (title)}
  <section aria-label={title}>
    <h3>{title}</h3>
    {#each keys as key (key)}
      {@const [label, value, schema] = [settingName(key), settings[key], schemas[key]]}
      {#if typeof schema === 'object'}
        <div title="--set {key}={value}">
          {label}
          {#if value !== schema.default}<span class="default small">default: {inWords(schema.default)}</span>{/if}
          <p class="muted small">{schema.description}</p>
        </div>
        {#if key === 'detector'}
          <ModelField value={settings.detector} onchange={(next) => set(key, next)} />
        {:else if typeof value === 'boolean'}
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
        {:else}
          <Select
            {label}
            {value}
            disabled={key === 'flowSource' && settings.detector === NO_DETECTOR}
            options={(schema.enum ?? []).map((choice) => ({ value: String(choice), label: inWords(choice) }))}
            onchange={(next) => set(key, next)}
          />
        {/if}
      {/if}
    {/each}
  </section>
{/each}

<style>
  section {
    display: grid;
    grid-template-columns: 1fr 184px;
    align-items: center;
    gap: 8px 16px;
  }
  h3 {
    grid-column: 1 / -1;
    padding: 6px 0 4px;
    border-bottom: 1px solid var(--border);
  }
  .default {
    margin-left: 6px;
    color: var(--accent);
  }
  input[type='checkbox'] {
    justify-self: start;
  }
</style>
