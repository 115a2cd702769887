<!-- @component Related numbers, three to a row. Angles are typed in degrees and kept in radians. -->
<script lang="ts" generics="Key extends string">
  import NumberField from '../controls/NumberField.svelte';
  import { degrees, radians } from '../format';

  interface Props {
    label: string;
    keys: readonly Key[];
    values: Partial<Record<Key, number>>;
    onchange: (key: Key, value: number) => void;
  }

  const { label, keys, values, onchange }: Props = $props();

  const METRES = { unit: 'm', step: 0.1 };
  const SIZE = { ...METRES, min: 0.1 };
  const ANGLE = { unit: '°', step: 0.5 };
  const PIXELS = { unit: 'px', step: 1 };
  const FOCAL = { ...PIXELS, min: 0 };
  const RULES: Record<string, { unit: string; step: number; min?: number; max?: number }> = {
    roll: ANGLE,
    pitch: ANGLE,
    yaw: ANGLE,
    length: SIZE,
    width: SIZE,
    height: SIZE,
    fx: FOCAL,
    fy: FOCAL,
    cx: PIXELS,
    cy: PIXELS,
    latitude: { unit: '°', step: 1e-6, min: -90, max: 90 },
    longitude: { unit: '°', step: 1e-6, min: -180, max: 180 },
  };
</script>

<div role="group" aria-label={label}>
  {#each keys as key (key)}
    {@const isAngle = RULES[key] === ANGLE}
    {@const value = values[key] ?? 0}
    <label class="small">
      <span class="muted">{key}</span>
      <NumberField
        label="{label} {key}"
        {...RULES[key] ?? METRES}
        value={isAngle ? Number(degrees(value).toFixed(6)) : value}
        onchange={(typed) => onchange(key, isAngle ? radians(typed) : typed)}
      />
    </label>
  {/each}
</div>

<style>
  div {
    display: grid;
    grid-template-columns: repeat(3, minmax(0, 1fr));
    gap: 4px 6px;
  }
</style>
