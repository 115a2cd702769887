<script lang="ts">
  interface Props {
    value: number;
    label: string;
    min: number;
    max: number;
    step?: number;
    /** The value in words, with its unit. */
    format?: (value: number) => string;
    title?: string;
  }

  let { value = $bindable(), label, min, max, step = 1, format = String, title }: Props = $props();
</script>

<div {title}>
  <span class="muted">{label}</span>
  <span>{format(value)}</span>
  <input type="range" aria-label={label} aria-valuetext={format(value)} {min} {max} {step} bind:value />
</div>

<style>
  div {
    display: grid;
    grid-template-columns: 1fr auto;
    gap: 2px 8px;
  }
  input {
    grid-column: 1 / -1;
    width: 100%;
    cursor: pointer;
  }
</style>
