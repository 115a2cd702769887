<!-- @component A picture of a grid, on the stage. -->
<script lang="ts">
  import { BufferImageSource, Geometry, Mesh, Shader, Texture } from 'pixi.js';
  import { untrack } from 'svelte';
  import { toLocal, type PlanarPose, type Point2 } from '../../src-shared/geometry/planar';
  import { getReview } from '../state/review.svelte';
  import { cornerOf, elementOf } from './grid-view';
  import type { GridImage, Reading } from './paint';
  import { getStage, PROJECT } from './stage';

  interface Props {
    image: GridImage;
    gridPose: PlanarPose;
    /** Higher is drawn later. Points are at 10. */
    order?: number;
  }

  const { image, gridPose, order = 0 }: Props = $props();
  const [review, stage] = [getReview(), getStage()];
  const { cellSize } = review.run.settings;

  // Not a Sprite: Pixi's batch shader picks among many textures for each pixel, which is slow without a GPU.
  const shader = Shader.from({
    gl: {
      vertex: `${PROJECT} in vec2 aPosition; out vec2 vPlace;
        void main() { vPlace = aPosition; gl_Position = project(aPosition); }`,
      fragment: `precision highp float; in vec2 vPlace; uniform sampler2D uCells;
        void main() { gl_FragColor = texture2D(uCells, vPlace); }`,
    },
    resources: { uCells: Texture.EMPTY.source },
  });
  const geometry = new Geometry({ attributes: { aPosition: [0, 0, 1, 0, 0, 1, 1, 1] }, topology: 'triangle-strip' });
  const mesh = new Mesh({ geometry, shader });
  let cells: BufferImageSource | undefined;

  function probe(point: Point2): Reading {
    const { x, y } = toLocal(gridPose, point);
    const element = elementOf(image.window, x / cellSize, y / cellSize);
    return element < 0 ? [] : (image.describe?.(element) ?? []);
  }

  $effect(() => {
    const remove = stage.add(mesh);
    untrack(() => stage.probes.add(probe));
    return () => {
      stage.probes.delete(probe);
      remove();
      for (const part of [mesh, shader, cells]) part?.destroy();
      geometry.destroy(true);
    };
  });

  $effect(() => {
    const { window, pixels } = image;
    const previous = cells;
    shader.resources.uCells = cells = new BufferImageSource({
      resource: new Uint8Array(pixels.buffer, pixels.byteOffset, pixels.byteLength),
      width: window.columns,
      height: window.rows,
      format: 'rgba8unorm',
      scaleMode: 'nearest',
      alphaMode: 'premultiplied-alpha',
    });
    previous?.destroy();
    stage.invalidate();
  });

  $effect(() => {
    const { window } = image;
    const side = window.step * cellSize;
    const corner = { ...cornerOf(window, gridPose, cellSize), yaw: gridPose.yaw };
    mesh.zIndex = order;
    stage.place(mesh, corner, review.viewport, { x: window.columns * side, y: window.rows * side });
  });
</script>
