<!-- @component Points on the stage. -->
<script lang="ts">
  import { Geometry, Mesh, Shader } from 'pixi.js';
  import { HEIGHT_STEP, type ScenePoints } from '../../src-shared/model/scene';
  import { getReview } from '../state/review.svelte';
  import { pointColours } from './point-colours';
  import { getStage, PROJECT } from './stage';

  const { points, faint = false }: { points: ScenePoints; faint?: boolean } = $props();
  const [{ view, viewport }, stage] = [getReview(), getStage()];

  /** Steps of height above which returns are mostly tree crowns and façades. They are faint, so as to hide nothing. */
  const OVERHEAD = 3.5 / HEIGHT_STEP;

  const shader = Shader.from({
    gl: {
      vertex: `${PROJECT} in vec2 aPosition; in vec4 aColour; out vec4 vColour; uniform float uSize, uOpacity;
        void main() { vColour = aColour * uOpacity; gl_PointSize = uSize; gl_Position = project(aPosition); }`,
      fragment: 'in vec4 vColour; void main() { gl_FragColor = vColour; }',
    },
    resources: { look: { uSize: { value: 1, type: 'f32' }, uOpacity: { value: 1, type: 'f32' } } },
  });

  /** Only the points that show, since without a GPU each one costs. */
  const shown = $derived.by(() => {
    const colours = pointColours(points, view, view.groundPoints);
    const places = new Float32Array(colours.length * 2);
    let count = 0;
    for (let i = 0; i < colours.length; i++) {
      if (colours[i] === 0) continue;
      places[2 * count] = points.xyz[3 * i];
      places[2 * count + 1] = points.xyz[3 * i + 1];
      // A quarter as opaque; colours are premultiplied.
      colours[count++] = points.height[i] > OVERHEAD ? (colours[i] >>> 2) & 0x3f3f3f3f : colours[i];
    }
    return { places: places.subarray(0, 2 * count), colours: colours.subarray(0, count) };
  });

  $effect(() => {
    if (shown.colours.length === 0) return;
    const geometry = new Geometry({
      attributes: {
        aPosition: { buffer: shown.places, format: 'float32x2' },
        aColour: { buffer: shown.colours, format: 'unorm8x4' },
      },
      topology: 'point-list',
    });
    const mesh = new Mesh({ geometry, shader, zIndex: faint ? 9 : 10 });
    const remove = stage.add(mesh);
    $effect(() => {
      const { uniforms } = shader.resources.look;
      uniforms.uSize = Math.round(devicePixelRatio * (faint || viewport.scale < 12 ? 1 : viewport.scale < 50 ? 2 : 3));
      uniforms.uOpacity = faint ? 0.45 : 0.85;
      stage.place(mesh, { x: points.origin[0], y: points.origin[1], yaw: 0 }, viewport);
    });
    return () => {
      remove();
      mesh.destroy();
      geometry.destroy(true);
    };
  });

  $effect(() => () => shader.destroy());
</script>
