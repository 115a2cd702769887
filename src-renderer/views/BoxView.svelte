<!-- @component One box and its points, seen along one of its axes, with handles. -->
<script lang="ts">
  import { boxAt } from '../../src-shared/edits/boxes';
  import { toLocal } from '../../src-shared/geometry/planar';
  import type { Vector3 } from '../../src-shared/geometry/pose';
  import type { Box } from '../../src-shared/model/labels';
  import type { ScenePoints } from '../../src-shared/model/scene';
  import { clamp } from '../../src-shared/statistics';
  import { contextOf } from '../controls/canvas';
  import { degrees } from '../format';
  import { adjustBox } from '../gestures/adjust-box';
  import { pointerIn } from '../gestures/drag';
  import Grips, { type FlatGrip } from '../scene/Grips.svelte';
  import { heldInBox } from '../scene/held-points';
  import { classColour, css } from '../scene/palette';
  import { brightened, dimmed, pointColours } from '../scene/point-colours';
  import { getReview } from '../state/review.svelte';

  /** The box's axes that run to the right, upwards, and into the picture. */
  const AXES = { top: [0, 1, 2], side: [0, 2, 1], front: [1, 2, 0] } as const;
  /** Metres beyond the box, into the picture, within which points show. */
  const DEPTH = 0.6;

  interface Props {
    /** As stored. The view holds still on it while a draft moves. */
    box: Box;
    plane: keyof typeof AXES;
    /** In the box's own frame. */
    points?: ScenePoints;
    label: string;
    small?: boolean;
    /** Whether the track has no box here yet. */
    absent?: boolean;
  }

  const { box, plane, points, label, small = false, absent = false }: Props = $props();
  const review = getReview();

  let [width, height] = $state([0, 0]);
  let svg: SVGSVGElement;

  const [across, up, depth] = $derived(AXES[plane]);
  const sizesOf = ({ length, width, height }: Box): Vector3 => [length, width, height];
  const sizes = $derived(sizesOf(box));
  const scale = $derived(Math.min(width / (1.2 * sizes[across] + 1.1), height / (1.15 * sizes[up] + 0.8)));
  const shown = $derived((review.draft && boxAt(review.draft, box.time)) || box);
  /** Of the draft, in the stored box's frame. */
  const place = $derived({ ...toLocal(box, shown), z: shown.z - box.z, yaw: shown.yaw - box.yaw });
  const offset = $derived([place.x, place.y, place.z]);
  const [x, y] = $derived([across, up].map((axis) => (sizesOf(shown)[axis] * scale) / 2));

  function paint(canvas: HTMLCanvasElement): void {
    const ratio = devicePixelRatio;
    const [columns, rows] = [Math.round(width * ratio), Math.round(height * ratio)];
    const context = contextOf(canvas, columns, rows);
    if (!points || !review.inspected || columns === 0 || rows === 0) return;
    const held = heldInBox(points, review.inspected, { ...shown, ...place });
    const [{ xyz, holders }, colours] = [held, pointColours(held, review.view, !small)];
    const image = new ImageData(columns, rows);
    const pixels = new Uint32Array(image.data.buffer);
    const [reach, zoom, u, v, w] = [sizes[depth] / 2 + DEPTH, scale * ratio, across, up, depth];
    // As large as they can be without running together.
    const room =
      Math.sqrt((sizes[u] * sizes[v]) / Math.max(1, holders.filter((holder) => holder === 0).length)) * scale;
    const largest = Math.round(ratio * clamp(room / 1.8, 1, small ? 2 : 3));
    for (const inside of [false, true]) {
      const dot = inside ? largest : Math.min(largest, Math.round(2 * ratio));
      for (let i = 0; i < colours.length; i++) {
        if (colours[i] === 0 || (holders[i] === 0) !== inside || Math.abs(xyz[3 * i + w]) > reach) continue;
        const column = Math.round((columns - dot) / 2 + xyz[3 * i + u] * zoom);
        const row = Math.round((rows - dot) / 2 - xyz[3 * i + v] * zoom);
        if (column < 0 || row < 0 || column > columns - dot || row > rows - dot) continue;
        const colour = inside ? brightened(colours[i]) : dimmed(colours[i]);
        for (let k = 0; k < dot * dot; k++) pixels[(row + Math.floor(k / dot)) * columns + column + (k % dot)] = colour;
      }
    }
    context?.putImageData(image, 0, 0);
  }

  function spatial(right: number, above: number): Vector3 {
    const vector: Vector3 = [0, 0, 0];
    [vector[across], vector[up]] = [right, above];
    return vector;
  }

  function ongrip(start: PointerEvent, grip: FlatGrip): void {
    adjustBox(review, box, typeof grip === 'string' ? grip : spatial(...grip), start, (event) => {
      const at = pointerIn(svg, event);
      return spatial((at.x - width / 2) / scale, (height / 2 - at.y) / scale);
    });
  }
</script>

<figure aria-label={label} bind:clientWidth={width} bind:clientHeight={height}>
  <canvas {@attach paint}></canvas>
  <svg bind:this={svg} aria-hidden="true">
    <g
      class={absent ? 'look-expected' : 'look-plain'}
      style:--class-colour={css(classColour(review.inspected?.class ?? '', review.labels.scheme))}
      transform="translate({width / 2 + offset[across] * scale} {height / 2 - offset[up] * scale}) rotate({plane ===
      'top'
        ? degrees(-place.yaw)
        : 0})"
    >
      <path d="M{-x} {-y}H{x}V{y}H{-x}Z" />
      {#if review.track}<Grips
          halfWidth={x}
          halfHeight={y}
          knob={plane === 'top' ? (small ? 8 : 14) : undefined}
          marked={!small}
          {ongrip}
        />{/if}
    </g>
  </svg>
  {#if !small && plane === 'top' && points?.xyz.length === 0}<p class="muted small">No points here</p>{/if}
  <figcaption class="caption" class:tiny={small}>{label}{small && shown.keyframe ? ' ◆' : ''}</figcaption>
</figure>

<style>
  figure {
    position: relative;
    height: 100%;
    overflow: hidden;
    background: var(--scene);
    user-select: none;
    contain: strict;
  }
  canvas,
  svg {
    position: absolute;
    width: 100%;
    height: 100%;
    touch-action: none;
  }
  svg {
    will-change: transform;
  }
  path {
    fill: none;
    stroke: currentColor;
    stroke-dasharray: var(--dashes, none);
  }
  p {
    position: absolute;
    top: 4px;
    width: 100%;
    text-align: center;
    pointer-events: none;
  }
  .tiny {
    padding: 1px 5px 0;
    font-size: 10.5px;
  }
</style>
