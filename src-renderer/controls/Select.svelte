<script lang="ts" generics="T extends string | number">
  interface Props {
    value: T;
    options: readonly { value: T; label: string }[];
    /** Needed outside a Field. */
    label?: string;
    disabled?: boolean;
    onchange?: (value: T) => void;
  }

  let { value = $bindable(), options, label, disabled, onchange }: Props = $props();
</script>

<select bind:value aria-label={label} {disabled} onchange={() => onchange?.(value)}>
  {#each options as option (option.value)}
    <option value={option.value}>{option.label}</option>
  {/each}
</select>
