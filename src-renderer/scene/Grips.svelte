<!-- @component The handles of a box, about its centre and along its axes. Sizes are in pixels. -->
<script lang="ts" module>
  /** A pair names a side or corner: 1 is right, or up. */
  export type FlatGrip = 'body' | 'heading' | [across: number, up: number];
</script>

<script lang="ts">
  interface Props {
    halfWidth: number;
    halfHeight: number;
    /** How far the knob that turns the box stands from its front; none if left out. */
    knob?: number;
    /** Whether the corners are drawn, or only felt. */
    marked?: boolean;
    ongrip: (event: PointerEvent, grip: FlatGrip) => void;
  }

  const { halfWidth: x, halfHeight: y, knob, marked = true, ongrip }: Props = $props();

  const SIDES = [-1, 0, 1]
    .flatMap((across) => [-1, 0, 1].map((up): [number, number] => [across, up]))
    .filter(([across, up]) => across || up);
  /** Handles lie mostly outside, so that a small box can still be held by its body. */
  const [INSIDE, OUTSIDE] = [2, 6];

  const start = (side: number, half: number): number =>
    side > 0 ? half - INSIDE : side < 0 ? -half - OUTSIDE : -half + INSIDE;
  const extent = (side: number, half: number): number => (side ? INSIDE + OUTSIDE : 2 * (half - INSIDE));
  const held = (grip: FlatGrip) => (event: PointerEvent) =>
    event.button === 0 && !event.shiftKey && ongrip(event, grip);
</script>

<!-- Keys and the number fields do all that these do. -->
<g role="presentation">
  <rect
    role="presentation"
    data-grip="body"
    x={-x - 3}
    y={-y - 3}
    width={2 * x + 6}
    height={2 * y + 6}
    onpointerdown={held('body')}
  />
  {#if Math.min(x, y) >= 6}
    {#each SIDES as [across, up] (`${across} ${up}`)}
      <rect
        role="presentation"
        class="side"
        data-grip="{across} {up}"
        x={start(across, x)}
        y={start(-up, y)}
        width={extent(across, x)}
        height={extent(up, y)}
        onpointerdown={held([across, up])}
      />
      {#if marked && across && up && Math.min(x, y) >= 10}<rect
          class="corner"
          x={across * x - 2.5}
          y={up * y - 2.5}
          width="5"
          height="5"
        />{/if}
    {/each}
  {/if}
  {#if knob}
    <path d="M{x} 0h{knob}" />
    <circle class="knob" cx={x + knob} r={marked ? 4 : 2.5} />
    <circle role="presentation" data-grip="heading" cx={x + knob + 2} r="7" onpointerdown={held('heading')} />
  {/if}
</g>

<style>
  [data-grip] {
    fill: none;
    pointer-events: all;
    cursor: move;
  }
  .side {
    cursor: crosshair;
  }
  [data-grip='heading'] {
    cursor: grab;
  }
  .side:hover,
  [data-grip='heading']:hover {
    fill: var(--accent);
    fill-opacity: 0.4;
  }
  .corner,
  .knob,
  path {
    fill: var(--scene);
    stroke: var(--accent);
    stroke-width: 1.25;
    pointer-events: none;
  }
</style>
