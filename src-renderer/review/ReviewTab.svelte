<script lang="ts">
  import { untrack } from 'svelte';
  import AgentsPanel from '../panels/AgentsPanel.svelte';
  import Inspector from '../panels/Inspector.svelte';
  import LayersPanel from '../panels/LayersPanel.svelte';
  import NextStep from '../panels/NextStep.svelte';
  import Queue from '../panels/Queue.svelte';
  import RunPanel from '../panels/RunPanel.svelte';
  import Scene from '../scene/Scene.svelte';
  import { app } from '../state/app.svelte';
  import { input } from '../state/input.svelte';
  import { setReview, type Review } from '../state/review.svelte';
  import Timeline from '../timeline/Timeline.svelte';
  import Strip from '../views/Strip.svelte';

  /** Mounted anew for each review. */
  const props: { review: Review } = $props();
  const review = setReview(untrack(() => props.review));

  $effect(() => {
    if (review.labels.status === 'complete') return review.checks.start(review.tracks, review.set === 'working');
  });

  $effect(() => {
    if (app.tab !== 'review') review.playhead.pause();
  });
</script>

<div class="review">
  <aside class="left" aria-label="View and run">
    <LayersPanel />
    <AgentsPanel />
    <RunPanel />
  </aside>
  <div class="middle">
    <Scene />
    <Strip />
    <Timeline />
  </div>
  <aside class="right" aria-label="Review">
    <Queue />
    {#if review.track}<Inspector track={review.track} />{:else}<NextStep />{/if}
  </aside>
  {#if input.waiting}<div class="waiting" title="Your last keys wait for the step under way. Esc drops them"></div>{/if}
</div>

<style>
  .waiting {
    position: absolute;
    inset: 0;
    cursor: wait;
  }
  .review {
    position: relative;
    display: grid;
    grid-template: minmax(0, 1fr) / clamp(216px, 13.5vw, 260px) minmax(480px, 1fr) clamp(320px, 22vw, 440px);
    height: 100%;
    min-height: 520px;
  }
  /* Else a change in one has the browser measure the others again, with every label in the scene. */
  aside,
  .middle {
    contain: strict;
  }
  /* As layers, their many rows need no sorting into the scene's at each repaint. */
  aside {
    will-change: transform;
  }
  .left {
    overflow-y: auto;
    border-right: 1px solid var(--border);
  }
  .middle {
    display: grid;
    grid-template: minmax(0, 1fr) auto auto auto / minmax(0, 1fr);
  }
  .right {
    display: flex;
    flex-direction: column;
    border-left: 1px solid var(--border);
  }
</style>
