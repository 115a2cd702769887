<script lang="ts">
  import type { Point2 } from '../../src-shared/geometry/planar';
  import { getStage } from './stage';

  const { point }: { point: Point2 } = $props();
  const { probes } = getStage();
</script>

<dl class="small" aria-label="Cell under the pointer">
  {#each [...probes].flatMap((probe) => probe(point)) as [name, value], i (i)}
    <div>
      <dt class="muted">{name}</dt>
      <dd>{value}</dd>
    </div>
  {/each}
  <div>
    <dt class="muted">x, y</dt>
    <dd>{point.x.toFixed(1)}, {point.y.toFixed(1)}</dd>
  </div>
</dl>

<style>
  dl {
    position: absolute;
    bottom: 34px;
    left: 8px;
    min-width: 130px;
    padding: 4px 6px;
    border-radius: var(--radius);
    background: #0d1014f0;
    pointer-events: none;
  }
  div {
    display: flex;
    justify-content: space-between;
    gap: 12px;
  }
</style>
