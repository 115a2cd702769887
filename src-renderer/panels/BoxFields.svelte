<!-- @component The selected box in numbers. -->
<script lang="ts">
  import { MIN_SIZE } from '../../src-shared/edits/correct';
  import type { Box, Track } from '../../src-shared/model/labels';
  import NumberField from '../controls/NumberField.svelte';
  import { degrees, radians } from '../format';
  import { correct } from '../review/actions';
  import { input } from '../state/input.svelte';
  import { getReview } from '../state/review.svelte';

  const { track, box }: { track: Track; box: Box } = $props();
  const review = getReview();

  const SIZES = [
    ['length', 'Length'],
    ['width', 'Width'],
    ['height', 'Height'],
  ] as const;

  function set(verb: string, change: Partial<Box>): void {
    // A new height leaves the box on the ground.
    const z = box.z + ((change.height ?? box.height) - box.height) / 2;
    const [typedFor, target] = [track, { ...box, z, ...change }];
    input.run(() => correct(review, typedFor, target, verb));
  }
</script>

<!-- What is being worked out may select another track, which would get what was typed meanwhile. -->
<div class="fields" inert={!!review.task} onfocusin={() => review.playhead.pause()}>
  {#each SIZES as [size, label] (size)}
    <label>
      <span class="muted small">{label}</span>
      <NumberField
        {label}
        value={box[size]}
        unit="m"
        digits={2}
        step={0.05}
        min={MIN_SIZE}
        max={100}
        onchange={(value) => set('Resize', { [size]: value })}
      />
    </label>
  {/each}
  <label>
    <span class="muted small">Heading</span>
    <NumberField
      label="Heading"
      value={degrees(box.yaw)}
      unit="°"
      digits={1}
      min={-360}
      max={360}
      onchange={(value) => set('Turn', { yaw: radians(value) })}
    />
  </label>
  <div class="place">
    {#each ['x', 'y', 'z'] as const as axis (axis)}
      <label class="row">
        <span class="muted small">{axis}</span>
        <NumberField
          value={box[axis]}
          digits={2}
          step={0.05}
          min={-1e8}
          max={1e8}
          onchange={(value) => set('Move', { [axis]: value })}
        />
      </label>
    {/each}
  </div>
</div>

<style>
  .fields {
    --control-height: 24px;
    display: grid;
    grid-template-columns: minmax(0, 1.12fr) repeat(2, minmax(0, 1fr)) minmax(0, 1.22fr);
    gap: 4px;
  }
  .place {
    display: grid;
    grid-column: 1 / -1;
    grid-template-columns: 6fr 6fr 5fr;
    gap: 8px;
  }
  .place label {
    min-width: 0;
  }
</style>
