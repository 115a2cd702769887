<!-- @component What is drawn over the 3D view's points: boxes, trails and sensors, as the layers say. -->
<script lang="ts">
  import type { Projection } from '../../src-shared/camera/projection';
  import { boxAt } from '../../src-shared/edits/boxes';
  import type { Vector3 } from '../../src-shared/geometry/pose';
  import type { Box, Track } from '../../src-shared/model/labels';
  import { isShownById } from '../layers';
  import { sensorPose } from '../scene/agents';
  import { declutter } from '../scene/declutter';
  import { boxesInView, type BoxInView } from '../scene/in-view';
  import { colourOf, lookOf, markOf } from '../scene/looks';
  import { agentColour, css } from '../scene/palette';
  import { trailOf } from '../scene/trails';
  import { getReview } from '../state/review.svelte';
  import { boxInLife } from './flights';
  import { pathThrough } from './paths';
  import SolidBox from './SolidBox.svelte';

  /** With `alone`, only the selected track is drawn. */
  const { projection, alone }: { projection: Projection; alone: boolean } = $props();
  const review = getReview();
  const { playhead, labels, view } = review;

  const OTHER_SETS = [
    ['reference', 'reference'],
    ['predictions', 'prediction'],
  ] as const;
  /** Pixels to a metre from which a box is named, and from which its class is. */
  const NAMED = { id: 7, class: 22 };

  const shows = (layer: string): boolean => !alone && isShownById(review, layer);
  const floorOf = ({ x, y, z, height }: Box): Vector3 => [x, y, z - height / 2];
  const inFrame = (tracks = review.tracks): BoxInView[] =>
    boxesInView({ tracks: review.tracks, draft: review.draft, playhead, viewport: { shows: () => true } }, tracks);

  const edited = $derived(review.draft ?? review.track);
  const present = $derived(alone && edited ? [{ track: edited, box: boxInLife(review, edited) }] : inFrame());
  /** The farthest first, so that a click takes the nearest. */
  const seen = $derived(
    present
      .map((entry) => ({ ...entry, depth: projection.toCamera(floorOf(entry.box))[2] }))
      .filter(({ box, depth }) => depth > -box.length && projection.edges(box).length > 0)
      .sort((a, b) => b.depth - a.depth),
  );

  function nameOf(track: Track, depth: number): string {
    const scale = track.id === review.track?.id ? Infinity : projection.lens.intrinsics.fx / depth;
    return scale < NAMED.id ? '' : `${markOf(review, track)}${track.id}${scale < NAMED.class ? '' : ` ${track.class}`}`;
  }

  const names = $derived(
    declutter(
      [...seen].reverse().flatMap(({ track, box, depth }) => {
        const top = projection.point([box.x, box.y, box.z + box.height / 2]);
        const y = (projection.extent(box)?.rect.top ?? 0) - 5;
        return top && y > 10 ? [{ track, text: nameOf(track, depth), at: { x: top.u, y } }] : [];
      }),
    ),
  );
  const paths = review.agents.map(({ scans }) => scans.map(({ pose }): Vector3 => [pose.x, pose.y, pose.z]));
</script>

{#if shows('agents')}
  {#each review.agents as { id }, i (id)}
    {#if !view.hiddenAgents.has(i)}
      {@const { x, y, z } = sensorPose(review, i)}
      {@const at = projection.point([x, y, z])}
      <g style:color={css(agentColour(i))}>
        <path class="trail" d={pathThrough(projection, paths[i])} />
        {#if at}
          <path class="sensor" data-agent={id} d="M{at.u - 5} {at.v}l5-5 5 5-5 5Z" />
          <text x={at.u} y={at.v + 17}>{id}</text>
        {/if}
      </g>
    {/if}
  {/each}
{/if}
{#each OTHER_SETS.filter(([set]) => shows(set)) as [set, look] (set)}
  {#each inFrame(labels.sets[set]) as { track, box } (track.id)}<SolidBox {projection} {box} {look} />{/each}
{/each}
{#if shows('trails')}
  {#each seen.filter(({ track }) => track.motion === 'dynamic') as { track, box } (track.id)}
    {@const boxes = track.id === review.track?.id ? track.boxes : trailOf(track, box)}
    <path class="trail" style:color={css(colourOf(review, track))} d={pathThrough(projection, boxes.map(floorOf))} />
  {/each}
{/if}
{#if alone || shows('boxes')}
  {#each seen as { track, box } (track.id)}
    {@const look = boxAt(track, playhead.time) ? lookOf(review, track) : 'expected'}
    {@const faint = review.track && !review.selection.includes(track.id)}
    <SolidBox {projection} {box} {look} {faint} colour={css(colourOf(review, track))} track={track.id} />
  {/each}
  {#each names as { track, text, at } (track.id)}
    <text style:color={css(colourOf(review, track))} x={at.x} y={at.y}>{text}</text>
  {/each}
{/if}
{#if review.marker && playhead.frameAt(review.marker.box.time) === playhead.frame}
  <SolidBox {projection} box={review.marker.box} look="expected" />
{/if}

<style>
  .trail {
    fill: none;
    stroke: currentColor;
    stroke-opacity: 0.35;
  }
  .sensor {
    fill: currentColor;
    stroke: var(--scene);
  }
</style>
