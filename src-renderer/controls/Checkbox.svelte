<script lang="ts">
  interface Props {
    checked: boolean;
    label: string;
    title?: string;
    disabled?: boolean;
    onchange?: (checked: boolean) => void;
  }

  let { checked = $bindable(), label, title, disabled, onchange }: Props = $props();
</script>

<label {title}>
  <input type="checkbox" bind:checked {disabled} onchange={(event) => onchange?.(event.currentTarget.checked)} />
  <span class={{ muted: disabled }}>{label}</span>
</label>

<style>
  label {
    display: flex;
    align-items: center;
    gap: 8px;
    min-height: 24px;
    cursor: pointer;
    user-select: none;
  }
</style>
