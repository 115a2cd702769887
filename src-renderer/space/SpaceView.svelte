<!-- @component The 3D view, and what the pointer does in it. -->
<script lang="ts">
  import Notice from '../controls/Notice.svelte';
  import { drag, pointerIn } from '../gestures/drag';
  import { wheelZoom } from '../gestures/wheel';
  import { getReview } from '../state/review.svelte';
  import type { CloudRenderer } from './cloud-renderer';
  import { watchClouds } from './clouds.svelte';
  import { orbited, panned, pointAt, projectionOf, zoomed } from './eye';
  import { flyToTrack } from './flights';
  import { pilot } from './pilot.svelte';
  import SpaceControls from './SpaceControls.svelte';
  import SpaceOverlay from './SpaceOverlay.svelte';

  const review = getReview();
  const { orbit } = review.view;
  const [shown, clouds] = [pilot(review), watchClouds(review)];

  /** Metres from which a point is looked at after a double click, at most. */
  const CLOSE = 20;

  let svg: SVGSVGElement;
  const size = $state({ width: 0, height: 0 });
  let renderer = $state.raw<CloudRenderer>();
  let withoutGraphics = $state(false);
  let drawn = $state.raw({ count: 0, whole: false });
  let dragging = $state(false);

  const projection = $derived(shown.eye && size.width * size.height > 0 && projectionOf(shown.eye, size));

  function attachRenderer(canvas: HTMLCanvasElement): () => void {
    let gone = false;
    // three is loaded only now, and the bird's-eye scene has the cores first.
    void review.source.firstShown
      .then(() => import('./cloud-renderer'))
      .then(({ CloudRenderer }) => {
        if (!gone) renderer = new CloudRenderer(canvas, (count, whole) => (drawn = { count, whole }));
      })
      .catch(() => (withoutGraphics = true));
    return () => {
      gone = true;
      renderer?.destroy();
    };
  }

  $effect(() => {
    if (!shown.eye || !projection) return;
    renderer?.show({ eye: shown.eye, size: { ...size }, pointSize: orbit.pointSize, clouds: clouds.placed });
  });

  function trackAt({ clientX, clientY }: MouseEvent): string | undefined {
    return (
      document.elementFromPoint(clientX, clientY)?.closest('[data-track]')?.getAttribute('data-track') ?? undefined
    );
  }

  function select(event: PointerEvent, id: string | undefined): void {
    if (id === undefined && (event.shiftKey || clouds.gathers)) return;
    const before = review.track?.id;
    if (id === undefined) [review.selection, review.marker] = [[], undefined];
    else review.select(id, event.shiftKey);
    // What was clicked is in view already, and must stay under the pointer for a second click.
    orbit.subject = review.subject;
    if (orbit.following === 'track' && review.track?.id !== before) orbit.following = undefined;
  }

  function onpointerdown(start: PointerEvent): void {
    const [before, following, id] = [orbit.eye, orbit.following, trackAt(start)];
    const pans = start.button !== 0 || start.shiftKey;
    let last = start;
    drag(start, {
      move(event) {
        // Step by step, since what is followed may move on the way.
        const by = { x: event.clientX - last.clientX, y: event.clientY - last.clientY };
        if (orbit.eye) orbit.eye = pans ? panned(orbit.eye, size, by) : orbited(orbit.eye, by);
        if (pans) orbit.following = undefined;
        [last, dragging] = [event, true];
      },
      end: () => (dragging = false),
      click: () => start.button === 0 && select(start, id),
      cancel: () => ([orbit.eye, orbit.following, dragging] = [before, following, false]),
    });
  }

  function ondblclick(event: MouseEvent): void {
    if (trackAt(event) !== undefined || clouds.gathers) return flyToTrack(review);
    const target = projection && clouds.points && pointAt(projection, clouds.points, pointerIn(svg, event));
    if (target && orbit.eye) orbit.flyTo({ ...orbit.eye, target, distance: Math.min(CLOSE, orbit.eye.distance) });
  }

  function onwheel(event: WheelEvent): void {
    event.preventDefault();
    const towards = orbit.following === undefined ? { size, at: pointerIn(svg, event) } : undefined;
    if (orbit.eye) orbit.eye = zoomed(orbit.eye, wheelZoom(event), towards);
  }
</script>

<section
  aria-label="3D view"
  aria-busy={shown.flying || clouds.pending || !(drawn.whole || withoutGraphics)}
  data-points={drawn.count}
  bind:clientWidth={size.width}
  bind:clientHeight={size.height}
>
  <canvas {@attach attachRenderer}></canvas>
  <svg
    bind:this={svg}
    role="application"
    aria-label="Boxes in 3D"
    class="over-scene"
    class:dragging
    {onpointerdown}
    {ondblclick}
    {onwheel}
    oncontextmenu={(event) => event.preventDefault()}
  >
    {#if projection}<SpaceOverlay {projection} alone={clouds.gathers} />{/if}
  </svg>
  <SpaceControls points={clouds.points} />
  {#if withoutGraphics}
    <div class="notice"><Notice kind="warning">WebGL is not available here, so points cannot be drawn.</Notice></div>
  {/if}
</section>

<style>
  section {
    position: relative;
    overflow: hidden;
    background: var(--scene);
    user-select: none;
  }
  canvas,
  svg {
    position: absolute;
    width: 100%;
    height: 100%;
  }
  svg {
    --box-events: all;
    cursor: grab;
  }
  .dragging {
    --box-events: none;
    cursor: grabbing;
  }
  .notice {
    position: absolute;
    inset: auto 8px 40px;
  }
</style>
