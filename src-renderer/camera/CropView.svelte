<!-- @component A thumbnail of a track in a camera's image. It fills its parent. -->
<script lang="ts">
  import { boxIn, type Crop } from '../../src-shared/camera/choice';
  import { messageOf } from '../../src-shared/errors';
  import type { Track } from '../../src-shared/model/labels';
  import { getReview } from '../state/review.svelte';
  import { Framing } from './framing';
  import Photo from './Photo.svelte';
  import ProjectedBox from './ProjectedBox.svelte';

  const { crop, track, label }: { crop: Crop; track: Track; label?: string } = $props();
  const review = getReview();

  let [width, height] = $state([0, 0]);

  const { shot } = $derived(crop);
  const framing = $derived(Framing.of(shot.rig.camera, { width, height }, crop.rect));
  const box = $derived(boxIn(shot, review.draft?.id === track.id ? review.draft : track));
</script>

<figure aria-label="Track {track.id} in {shot.rig.name}" bind:clientWidth={width} bind:clientHeight={height}>
  {#await review.cameras.picture(shot).catch(messageOf) then picture}
    <Photo {picture} lens={shot.rig.camera} {framing} small />
    {#if box && typeof picture !== 'string'}
      <svg aria-hidden="true" style:clip-path={framing.clip}>
        <ProjectedBox {box} projection={shot.projection} {framing} look="selected" faint />
      </svg>
    {/if}
  {/await}
  {#if label}<figcaption class="caption">{label}</figcaption>{/if}
</figure>

<style>
  figure {
    position: relative;
    height: 100%;
    background: var(--scene);
    contain: strict;
  }
  svg {
    position: absolute;
    width: 100%;
    height: 100%;
    pointer-events: none;
  }
  figcaption {
    padding: 1px 5px 0;
    font-size: 10.5px;
  }
</style>
