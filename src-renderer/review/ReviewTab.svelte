<script lang="ts">
  import { untrack } from 'svelte';
  import CameraView from '../camera/CameraView.svelte';
  import GalleryDialog from '../gallery/GalleryDialog.svelte';
  import { Group } from '../layout/group.svelte';
  import Pane from '../layout/Pane.svelte';
  import Panes from '../layout/Panes.svelte';
  import AgentsPanel from '../panels/AgentsPanel.svelte';
  import Inspector from '../panels/Inspector.svelte';
  import LayersPanel from '../panels/LayersPanel.svelte';
  import NextStep from '../panels/NextStep.svelte';
  import RunPanel from '../panels/RunPanel.svelte';
  import CandidatePanel from '../queue/CandidatePanel.svelte';
  import FilterDialog from '../queue/FilterDialog.svelte';
  import Queue from '../queue/Queue.svelte';
  import Scene from '../scene/Scene.svelte';
  import SpaceView from '../space/SpaceView.svelte';
  import { app } from '../state/app.svelte';
  import { input } from '../state/input.svelte';
  import { attempt } from '../state/messages.svelte';
  import { questions } from '../state/question.svelte';
  import { setReview, type Review } from '../state/review.svelte';
  import Timeline from '../timeline/Timeline.svelte';
  import Strip from '../views/Strip.svelte';
  import TrackViews from '../views/TrackViews.svelte';

  /** Mounted anew for each review. */
  const props: { review: Review } = $props();
  const review = setReview(untrack(() => props.review));
  const columns = new Group('row');
  const closeDialog = (): void => (app.dialog = undefined);

  $effect(() => {
    if (review.labels.status === 'complete') return review.checks.start(review.tracks, review.set === 'working');
  });

  $effect(() => {
    // What a dialog asks is about the frame in which it was opened.
    if (app.tab !== 'review' || app.dialog || questions.current) review.playhead.pause();
  });

  const renames = $derived(JSON.stringify(app.project?.renames));
  $effect(() => {
    // The candidates are read under the classes' present names.
    void renames;
    void review.source.firstShown.then(() => attempt(() => review.lists.readCandidates()));
  });
</script>

<div class="review">
  <Panes group={columns}>
    <Pane id="layers" title="Layers and agents" kind="panel" size="clamp(216px, 13vw, 260px)" least={190} startsFolded>
      <aside class="layers" aria-label="View and run">
        <LayersPanel />
        <AgentsPanel />
        <RunPanel />
      </aside>
    </Pane>
    <Pane id="views" title="Views" kind="column" size={1} least={460}>
      <Pane id="scenes" title="Bird’s-eye and 3D views" kind="row" size={39.5} least={140}>
        <Pane id="birds-eye" title="Bird’s-eye view" size={1} least={220}><Scene /></Pane>
        <Pane id="space" title="3D view" size={1} least={220}><SpaceView /></Pane>
      </Pane>
      <Pane id="object" title="Top, side and front" kind="row" size={36}>
        <TrackViews />
        {#if review.cameras.rigs.length > 0}
          <Pane id="camera" title="Camera" size={7} least={200}><CameraView /></Pane>
        {/if}
      </Pane>
      <Pane id="strip" title="Strip" size={11.5} least={56}><Strip /></Pane>
      <Pane id="timeline" title="Timeline" kind="panel" size={13} least={56}><Timeline /></Pane>
    </Pane>
    <Pane id="review" title="Queue and track" kind="column" size="clamp(292px, 19vw, 420px)" least={280}>
      <Pane id="queue" title="Queue" kind="panel" size={1} least={140}><Queue /></Pane>
      <Pane id="track" title="Selected track" kind="panel" size="clamp(384px, 42vh, 460px)" least={160}>
        <div class="track">
          {#if review.track}<Inspector track={review.track} />{:else if review.candidate}<CandidatePanel
              candidate={review.candidate}
            />{:else}<NextStep />{/if}
        </div>
      </Pane>
    </Pane>
  </Panes>
  {#if input.waiting}<div class="waiting" title="Your last keys wait for the step under way. Esc drops them"></div>{/if}
</div>
{#if app.dialog === 'gallery'}<GalleryDialog onclose={closeDialog} />{/if}
{#if app.dialog === 'filter'}<FilterDialog onclose={closeDialog} />{/if}

<style>
  .waiting {
    position: absolute;
    z-index: 4;
    inset: 0;
    cursor: wait;
  }
  .review {
    position: relative;
    min-width: 960px;
    height: 100%;
    min-height: 480px;
    isolation: isolate;
  }
  .layers,
  .track {
    overflow-y: auto;
    /* As layers, their many rows need no sorting into the scene's at each repaint. */
    will-change: transform;
  }
  .track {
    display: flex;
    flex-direction: column;
  }
</style>
