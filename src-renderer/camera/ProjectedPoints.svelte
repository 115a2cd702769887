<!-- @component The points of a camera's own agent over its image, coloured by their distance. -->
<script lang="ts">
  import { boxIn, type Shot } from '../../src-shared/camera/choice';
  import { contextOf } from '../controls/canvas';
  import { atInstant } from '../scene/at-instant';
  import { css, HEIGHT_RAMP, onRamp } from '../scene/palette';
  import { getReview } from '../state/review.svelte';
  import type { Framing } from './framing';

  const { shot, framing }: { shot: Shot; framing: Framing } = $props();
  const review = getReview();

  /** Metres. */
  const RANGE = 70;
  /** From near and light to far and dark. */
  const COLOURS = Array.from({ length: 16 }, (_, i) => css(onRamp(HEIGHT_RAMP, 1 - i / 15)));

  const loaded = review.source.watch(
    () => {
      const [x, y] = shot.projection.centre;
      return { time: shot.frameTime, x, y };
    },
    ({ time, x, y }) => review.cameras.pointsAround(time, [{ x, y }], RANGE),
  );

  /** The pixels of each colour. */
  const projected = $derived.by(() => {
    const groups = COLOURS.map((): [number, number][] => []);
    if (loaded.current?.query.time !== shot.frameTime) return groups;
    const { value } = loaded.current;
    const delay = value.delay.map((late) => late - 1000 * (shot.time - shot.frameTime));
    const boxes = [...review.tracks.values()].flatMap((track) => boxIn(shot, track) ?? []);
    const { origin, xyz, agent, height } = atInstant({ ...value, delay }, boxes);
    const [{ rig, projection }, { groundPoints }] = [shot, review.view];
    for (let i = 0; i < agent.length; i++) {
      if (agent[i] !== rig.agent.number || (height[i] === 0 && !groundPoints)) continue;
      const seen = projection.point([origin[0] + xyz[3 * i], origin[1] + xyz[3 * i + 1], origin[2] + xyz[3 * i + 2]]);
      if (seen) groups[Math.floor(15 * Math.sqrt(Math.min(1, seen.depth / RANGE)))].push([seen.u, seen.v]);
    }
    return groups;
  });

  function paint(canvas: HTMLCanvasElement): void {
    const [{ view }, ratio] = [framing, devicePixelRatio];
    const context = contextOf(canvas, Math.round(view.width * ratio), Math.round(view.height * ratio));
    if (!context) return;
    context.scale(ratio, ratio);
    for (let colour = COLOURS.length - 1; colour >= 0; colour--) {
      context.fillStyle = COLOURS[colour];
      for (const pixel of projected[colour]) {
        const { x, y } = framing.toView(pixel);
        context.fillRect(x - 1, y - 1, 2, 2);
      }
    }
  }
</script>

<canvas aria-label="Points" {@attach paint}></canvas>

<style>
  canvas {
    position: absolute;
    width: 100%;
    height: 100%;
  }
</style>
