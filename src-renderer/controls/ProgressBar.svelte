<script lang="ts">
  const { fraction, label }: { fraction: number; label: string } = $props();
</script>

<div class="bar" role="progressbar" aria-label={label} aria-valuenow={Math.round(fraction * 100)}>
  <div style:width="{fraction * 100}%"></div>
</div>

<style>
  .bar {
    flex: none;
    height: 4px;
    overflow: hidden;
    border-radius: 2px;
    background: var(--hover);
  }
  .bar div {
    height: 100%;
    background: var(--bar-colour, var(--accent));
  }
</style>
