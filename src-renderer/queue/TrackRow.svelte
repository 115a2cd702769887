<script lang="ts">
  import { endOf, startOf } from '../../src-shared/edits/boxes';
  import { openDoubts } from '../../src-shared/edits/doubts';
  import type { Track } from '../../src-shared/model/labels';
  import { duration } from '../format';
  import { classColour, css } from '../scene/palette';
  import { getReview } from '../state/review.svelte';
  import StateIcon from './StateIcon.svelte';

  interface Props {
    track: Track;
    candidate?: boolean;
    pressed: boolean;
    onclick: (event: MouseEvent) => void;
  }

  const { track, candidate = false, pressed, onclick }: Props = $props();
  const review = getReview();

  const flags = $derived(candidate ? [] : (review.flagsByTrack.get(track.id) ?? []));
  const doubts = $derived(openDoubts(track));
  /** A row has no room for reasons, so it says only what is in question. Of a candidate, everything is. */
  const note = $derived(
    candidate
      ? `${track.motion}, ${duration(endOf(track) - startOf(track))}`
      : (track.agent ?? [...new Set(doubts.map(({ kind }) => `${kind}?`))].join(' ')),
  );
</script>

<button
  type="button"
  class="row"
  tabindex="-1"
  aria-pressed={pressed}
  title={[...flags.map(({ message }) => message), ...doubts.map(({ text }) => text)].join('\n')}
  {onclick}
>
  {#if !candidate}<StateIcon {track} />{/if}
  <span class="id truncate">{track.id}</span>
  <span class="swatch" style:background={css(classColour(track.class, review.labels.scheme))}></span>
  <span class="class truncate">{track.class}</span>
  <span class="grow truncate muted small">{note}</span>
  {#if track.confidence !== undefined}<span class="muted small">{Math.round(track.confidence * 100)}%</span>{/if}
</button>

<style>
  .id {
    min-width: 26px;
    max-width: 70px;
    font-weight: 600;
  }
  .swatch {
    flex: none;
    width: 8px;
    height: 8px;
    border-radius: 2px;
  }
  .class {
    width: 70px;
  }
</style>
