<script lang="ts">
  /** Pixels to a metre. */
  const { scale }: { scale: number } = $props();

  const metres = $derived.by(() => {
    const most = 110 / scale;
    const power = 10 ** Math.floor(Math.log10(most));
    return Number((power * ([5, 2].find((factor) => factor * power <= most) ?? 1)).toPrecision(1));
  });
</script>

<div class="small" role="img" aria-label="Scale: {metres} m">
  <span style:width="{metres * scale}px"></span>{metres} m
</div>

<style>
  div {
    position: absolute;
    bottom: 8px;
    left: 8px;
    display: flex;
    align-items: center;
    gap: 6px;
    padding: 2px 6px;
    border-radius: var(--radius);
    background: #0d1014cc;
    color: var(--text-muted);
    pointer-events: none;
  }
  span {
    height: 6px;
    border: 1px solid;
    border-top: 0;
  }
</style>
