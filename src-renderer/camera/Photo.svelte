<!-- @component The part of a shot's picture that a framing shows, or why there is no picture. -->
<script lang="ts">
  import ImageOff from '@lucide/svelte/icons/image-off';
  import type { Lens } from '../../src-shared/model/camera';
  import { contextOf } from '../controls/canvas';
  import type { Picture } from './cameras.svelte';
  import type { Framing } from './framing';

  interface Props {
    picture: Picture;
    lens: Lens;
    framing: Framing;
    /** The cause is then only a tooltip. */
    small?: boolean;
  }

  const { picture, lens, framing, small = false }: Props = $props();

  function paint(canvas: HTMLCanvasElement): void {
    const { scale, corner, view } = framing;
    const ratio = devicePixelRatio;
    const context = contextOf(canvas, Math.round(view.width * ratio), Math.round(view.height * ratio));
    if (!context || typeof picture === 'string') return;
    context.scale(scale * ratio, scale * ratio);
    context.imageSmoothingQuality = 'medium';
    context.drawImage(picture, -corner.x, -corner.y, lens.width, lens.height);
  }
</script>

{#if typeof picture === 'string'}
  <div class="muted small" role="status" title={picture}>
    <ImageOff size={small ? 15 : 22} strokeWidth={1.5} />
    <span>The image cannot be shown</span>
    {#if !small}<span>{picture}</span>{/if}
  </div>
{:else}
  <canvas {@attach paint}></canvas>
{/if}

<style>
  canvas,
  div {
    position: absolute;
    width: 100%;
    height: 100%;
  }
  div {
    display: grid;
    place-content: center;
    justify-items: center;
    padding: 0 12px;
    gap: 4px;
    text-align: center;
    overflow-wrap: anywhere;
  }
</style>
