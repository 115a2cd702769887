<script lang="ts">
  import Camera from '@lucide/svelte/icons/camera';
  import Pause from '@lucide/svelte/icons/pause';
  import Play from '@lucide/svelte/icons/play';
  import Back from '@lucide/svelte/icons/step-back';
  import Forward from '@lucide/svelte/icons/step-forward';
  import ZoomIn from '@lucide/svelte/icons/zoom-in';
  import ZoomOut from '@lucide/svelte/icons/zoom-out';
  import Button from '../controls/Button.svelte';
  import NumberField from '../controls/NumberField.svelte';
  import Select from '../controls/Select.svelte';
  import { clock } from '../format';
  import { asButton } from '../review/commands';
  import { getReview } from '../state/review.svelte';
  import type { TimeSpan } from './time-span.svelte';

  const { span }: { span: TimeSpan } = $props();
  const review = getReview();
  const { playhead, frames, view } = review;

  const SPEEDS = [0.25, 0.5, 1, 2, 4].map((value) => ({ value, label: `${value}×` }));
  const STRIDES = [
    { value: 0, label: 'Whole track' },
    { value: 1, label: 'Every frame' },
    { value: 3, label: 'Every 3rd' },
    { value: 10, label: 'Every 10th' },
  ];
</script>

<div class="transport row" role="group" aria-label="Playback">
  <Button
    variant="quiet"
    icon={Back}
    label="Previous frame"
    {...asButton(review, 'step', 0)}
    title="Previous frame (←)"
  />
  <Button
    icon={playhead.playing ? Pause : Play}
    label={playhead.playing ? 'Pause' : 'Play'}
    {...asButton(review, 'play')}
  />
  <Button variant="quiet" icon={Forward} label="Next frame" {...asButton(review, 'step', 1)} title="Next frame (→)" />
  <span class="clock" title="Recorded time: {playhead.time.toFixed(3)} s">
    {clock(playhead.time - frames[0].time)}
    <span class="muted">/ {clock(frames[playhead.last].time - frames[0].time)}</span>
  </span>
  <span class="muted">Frame</span>
  <span class="frame">
    <NumberField
      label="Frame"
      integer
      min={1}
      max={frames.length}
      value={playhead.frame + 1}
      onchange={(frame) => playhead.go(frame - 1)}
    />
  </span>
  <span class="of muted">of {frames.length}</span>
  <Select label="Speed" options={SPEEDS} bind:value={playhead.speed} />
  <span class="grow"></span>
  <label class="row"><span class="muted">Strip</span><Select options={STRIDES} bind:value={view.stripStride} /></label>
  {#if review.cameras.rigs.length > 0}
    <Button
      variant="quiet"
      icon={Camera}
      label="Pictures in the strip"
      pressed={view.camera.inStrip}
      onclick={() => (view.camera.inStrip = !view.camera.inStrip)}
    />
  {/if}
  <Button
    variant="quiet"
    icon={ZoomOut}
    label="Show more time"
    disabled={span.whole}
    onclick={() => span.zoom(1 / 2, playhead.time)}
  />
  <Button
    variant="quiet"
    icon={ZoomIn}
    label="Show less time"
    title="Show less time (Ctrl+wheel)"
    onclick={() => span.zoom(2, playhead.time)}
  />
</div>

<style>
  .transport {
    --control-height: 24px;
    height: 32px;
    padding: 0 32px 0 8px;
    white-space: nowrap;
    contain: strict;
    container-type: size;
  }
  @container (width < 720px) {
    .muted {
      display: none;
    }
  }
  .clock {
    margin: 0 12px 0 6px;
  }
  .frame {
    width: 52px;
  }
  .of {
    margin-right: 12px;
  }
</style>
