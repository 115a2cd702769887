<!-- @component A track's gathered points from above and from the side, in its box. It fills its parent. -->
<script lang="ts">
  import type { Size } from '../../src-shared/model/classes';
  import type { Track } from '../../src-shared/model/labels';
  import type { ScenePoints } from '../../src-shared/model/scene';
  import { contextOf } from '../controls/canvas';
  import { heldInBox } from '../scene/held-points';
  import { classColour, css } from '../scene/palette';
  import { brightened, dimmed, pointColours } from '../scene/point-colours';
  import { getReview } from '../state/review.svelte';

  /** `room` is the size that fills the picture. A class has one, so that an odd size shows. */
  const { track, points, room }: { track: Track; points: ScenePoints; room: Size } = $props();
  const review = getReview();

  let [width, height] = $state([0, 0]);

  /** Metres around the room. */
  const MARGIN = 0.7;
  /** With fewer points than this, each is drawn larger. */
  const SPARSE = 700;

  function paint(canvas: HTMLCanvasElement): void {
    const [columns, rows] = [width, height].map((size) => Math.round(size * devicePixelRatio));
    const context = contextOf(canvas, columns, rows);
    if (!context || columns === 0 || rows === 0) return;
    const box = { ...track.boxes[track.boxes.length >> 1], x: 0, y: 0, z: 0, yaw: 0 };
    const held = heldInBox(points, track, box);
    const [{ xyz, holders }, colours] = [held, pointColours(held, review.view, false)];
    // A person needs the height of the picture, and a vehicle its width.
    const upright = room.height > room.length;
    const [across, down] = upright ? [columns / 2, rows] : [columns, rows / 2];
    const scale = Math.min(across / (room.length + MARGIN), down / (Math.max(room.width, room.height) + MARGIN));
    const dot = Math.round(devicePixelRatio * (colours.length < SPARSE ? 2 : 1));
    const image = new ImageData(columns, rows);
    const pixels = new Uint32Array(image.data.buffer);
    const views = [
      { axis: 1, size: box.width, x: across / 2, y: down / 2 },
      { axis: 2, size: box.height, x: columns - across / 2, y: rows - down / 2 },
    ];
    for (const inside of [false, true])
      for (const { axis, x, y } of views)
        for (let i = 0; i < colours.length; i++) {
          const [right, up] = [xyz[3 * i] * scale, xyz[3 * i + axis] * scale];
          if (colours[i] === 0 || (holders[i] === 0) !== inside) continue;
          if (Math.abs(right) > across / 2 - dot - 1 || Math.abs(up) > down / 2 - dot - 1) continue;
          const at = Math.floor(y - up) * columns + Math.floor(x + right);
          const colour = inside ? brightened(colours[i]) : dimmed(colours[i]);
          for (let row = 0; row < dot; row++) pixels.fill(colour, at + row * columns, at + row * columns + dot);
        }
    context.putImageData(image, 0, 0);
    [context.strokeStyle, context.globalAlpha] = [css(classColour(track.class, review.labels.scheme)), 0.6];
    for (const { size, x, y } of views)
      context.strokeRect(x - (box.length * scale) / 2, y - (size * scale) / 2, box.length * scale, size * scale);
  }
</script>

<div role="img" aria-label="Points of {track.id}" bind:clientWidth={width} bind:clientHeight={height}>
  <canvas {@attach paint}></canvas>
</div>

<style>
  div {
    contain: strict;
  }
  canvas {
    display: block;
    width: 100%;
    height: 100%;
  }
</style>
