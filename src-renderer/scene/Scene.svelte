<!-- @component The bird's-eye view, and what the pointer does in it. -->
<script lang="ts">
  import { expectedBox } from '../../src-shared/edits/boxes';
  import { covers } from '../../src-shared/geometry/footprint';
  import { distance, type Point2 } from '../../src-shared/geometry/planar';
  import type { Footprint } from '../../src-shared/model/labels';
  import { drag, pointerIn } from '../gestures/drag';
  import { pan } from '../gestures/pan';
  import { wheelZoom } from '../gestures/wheel';
  import { isShown, LAYERS } from '../layers';
  import { closeRegion, drawTrack, footprintBetween, trackCluster } from '../review/create';
  import { fitView } from '../review/navigation';
  import { input } from '../state/input.svelte';
  import { getReview } from '../state/review.svelte';
  import { sensorPose } from './agents';
  import BoxShape from './BoxShape.svelte';
  import CellReadout from './CellReadout.svelte';
  import Marker from './Marker.svelte';
  import ScaleBar from './ScaleBar.svelte';
  import SceneControls from './SceneControls.svelte';
  import SelectedBox from './SelectedBox.svelte';
  import { setStage, Stage } from './stage';

  const review = getReview();
  const { viewport, view } = review;
  const stage = setStage(new Stage());

  let svg: SVGSVGElement;
  let graphics = $state<'starting' | 'ready' | 'absent'>('starting');
  /** On the screen. */
  let pointer = $state.raw<Point2>();
  /** A box being drawn, or the rectangle of a selection. */
  let sketch = $state.raw<Footprint>();

  const inWorld = (event: MouseEvent): Point2 => viewport.toWorld(pointerIn(svg, event));

  function attachStage(canvas: HTMLCanvasElement): () => void {
    stage.attach(canvas).then(
      () => (graphics = 'ready'),
      () => (graphics = 'absent'),
    );
    return () => stage.destroy();
  }

  $effect(() => {
    if (graphics === 'ready' && viewport.width > 0) stage.resize(viewport.width, viewport.height);
  });

  $effect(() => {
    if (!view.fitted && viewport.width > 0 && review.labels.status !== 'stale') fitView(review);
  });

  $effect.pre(() => {
    const { following, track, playhead } = review;
    const target =
      typeof following === 'number'
        ? sensorPose(review, following)
        : following && track && expectedBox(track, playhead.time);
    if (target) viewport.centre = { x: target.x, y: target.y };
  });

  const isDrawing = $derived(review.tool === 'draw' || review.tool === 'parked');

  $effect(() => {
    review.pointer = pointer && viewport.toWorld(pointer);
  });

  function sketching(
    start: PointerEvent,
    shape: (from: Point2, to: Point2) => Footprint,
    finish: (shape: Footprint) => unknown,
    click?: () => void,
  ): void {
    const from = inWorld(start);
    drag(start, {
      move: (event) => (sketch = shape(from, inWorld(event))),
      end(event) {
        sketch = undefined;
        const sketched = shape(from, inWorld(event));
        input.run(() => finish(sketched));
      },
      click,
      cancel: () => (sketch = undefined),
    });
  }

  function rectangle(a: Point2, b: Point2): Footprint {
    return { x: (a.x + b.x) / 2, y: (a.y + b.y) / 2, length: Math.abs(a.x - b.x), width: Math.abs(a.y - b.y), yaw: 0 };
  }

  function selectWithin(area: Footprint): void {
    const ids = review.inView.filter(({ box }) => covers(area, box)).map(({ track }) => track.id);
    review.selection = [...review.selection.filter((id) => !ids.includes(id)), ...ids];
  }

  function addCorner(at: Point2): void {
    const { outline } = review;
    const near = (corner?: Point2): boolean => corner !== undefined && distance(corner, at) * viewport.scale < 8;
    if (outline.length >= 3 && (near(outline[0]) || near(outline.at(-1)))) closeRegion(review, outline);
    else if (!near(outline.at(-1))) [review.outline, review.undoneCorners] = [[...outline, at], []];
  }

  function click(event: PointerEvent): void {
    const at = inWorld(event);
    if (review.tool === 'cluster') return input.run(() => trackCluster(review, at, 10 / viewport.scale));
    if (review.tool === 'region') return input.run(() => addCorner(at));
    // The box may lie under its own handles.
    const hit = document
      .elementsFromPoint(event.clientX, event.clientY)
      .find((element) => element.hasAttribute('data-track'));
    const id = hit?.getAttribute('data-track');
    if (typeof id === 'string') review.select(id, event.shiftKey);
    else if (!event.shiftKey) [review.selection, review.marker] = [[], undefined];
  }

  function onpointerdown(event: PointerEvent): void {
    const clicked = (): void => click(event);
    if (event.button !== 0) pan(review, event);
    else if (isDrawing) sketching(event, footprintBetween, (footprint) => drawTrack(review, footprint));
    else if (review.tool === 'select' && event.shiftKey) sketching(event, rectangle, selectWithin, clicked);
    else pan(review, event, clicked);
  }

  function onwheel(event: WheelEvent): void {
    event.preventDefault();
    viewport.zoom(wheelZoom(event), review.following === undefined ? pointerIn(svg, event) : undefined);
  }
</script>

<section
  aria-label="Scene"
  aria-busy={graphics === 'starting' || !view.fitted || review.source.waiting > 0}
  bind:clientWidth={viewport.width}
  bind:clientHeight={viewport.height}
>
  <canvas {@attach attachStage}></canvas>
  <svg
    bind:this={svg}
    role="application"
    aria-label="Bird’s-eye view"
    class={['over-scene', review.tool, { 'on-light': view.papersColours && view.showsMasses }]}
    {onpointerdown}
    {onwheel}
    onpointermove={(event) => (pointer = event.buttons ? undefined : pointerIn(svg, event))}
    onpointerleave={() => (pointer = undefined)}
    oncontextmenu={(event) => event.preventDefault()}
  >
    {#if view.fitted}
      {#each LAYERS as { layer, default: Layer } (layer.id)}
        {#if isShown(review, layer)}<Layer />{/if}
      {/each}
    {/if}
    <SelectedBox {inWorld} />
    {#if review.marker && review.playhead.frameAt(review.marker.box.time) === review.playhead.frame}
      <Marker {...review.marker} />
    {/if}
    {#if sketch}<BoxShape
        box={sketch}
        look={isDrawing ? 'selected' : 'cluster'}
        label={isDrawing ? `${sketch.length.toFixed(1)} m` : undefined}
      />{/if}
    {#if review.tool === 'region' && review.outline.length > 0}
      {@const first = viewport.toScreen(review.outline[0])}
      <polygon points={viewport.polyline(pointer ? [...review.outline, viewport.toWorld(pointer)] : review.outline)} />
      <circle cx={first.x} cy={first.y} r="4" />
    {/if}
  </svg>
  <ScaleBar scale={viewport.scale} />
  {#if pointer}<CellReadout point={viewport.toWorld(pointer)} />{/if}
  <SceneControls withoutGraphics={graphics === 'absent'} />
</section>

<style>
  section {
    position: relative;
    overflow: hidden;
    background: var(--scene);
    user-select: none;
    contain: strict;
    container-type: size;
  }
  canvas,
  svg {
    position: absolute;
    width: 100%;
    height: 100%;
  }
  svg {
    cursor: crosshair;
  }
  svg.select {
    --box-events: all;
    cursor: default;
  }
  svg.on-light :global([class*='look-'] text) {
    stroke: white;
  }
  polygon,
  circle {
    fill: var(--accent-soft);
    stroke: var(--accent);
  }
</style>
