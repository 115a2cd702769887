<!-- @component One of a few choices, all in view. -->
<script lang="ts" generics="T extends string">
  interface Props {
    /** Without one, none is pressed. */
    value?: T;
    options: readonly { value: T; label: string; title?: string }[];
    label: string;
    onchange?: (value: T) => void;
  }

  let { value = $bindable(), options, label, onchange }: Props = $props();

  function choose(choice: T): void {
    if (onchange) onchange(choice);
    else value = choice;
  }
</script>

<div role="group" aria-label={label}>
  {#each options as option (option.value)}
    <button
      type="button"
      title={option.title}
      aria-pressed={option.value === value}
      onclick={() => choose(option.value)}
    >
      {option.label}
    </button>
  {/each}
</div>

<style>
  div {
    display: flex;
    height: var(--control-height);
    padding: 1px;
    border: 1px solid var(--border);
    border-radius: var(--radius);
    background: var(--scene);
  }
  button {
    flex: auto;
    padding: 0 8px;
    border-radius: 3px;
    color: var(--text-muted);
    white-space: nowrap;
  }
  button:hover {
    color: var(--text);
  }
  button[aria-pressed='true'] {
    background: var(--hover);
    color: var(--text);
    font-weight: 500;
  }
</style>
