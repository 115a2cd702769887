<script lang="ts">
  import type { LucideIcon } from '@lucide/svelte';
  import type { HTMLButtonAttributes } from 'svelte/elements';

  interface Props extends HTMLButtonAttributes {
    variant?: 'primary' | 'plain' | 'quiet';
    icon?: LucideIcon;
    /** Names a button that shows only its icon, and is its tooltip. */
    label?: string;
    /** For a button that stays down. */
    pressed?: boolean;
    large?: boolean;
  }

  const { variant = 'plain', icon: Icon, label, pressed, large = false, children, ...rest }: Props = $props();
</script>

<button
  type="button"
  title={label}
  aria-label={label}
  aria-pressed={pressed}
  {...rest}
  class={[variant, { large, square: !children }]}
>
  {#if Icon}<Icon size={large ? 16 : 15} strokeWidth={1.8} />{/if}
  {@render children?.()}
</button>

<style>
  button {
    display: inline-flex;
    flex: none;
    align-items: center;
    justify-content: center;
    gap: 6px;
    height: var(--control-height);
    padding: 0 10px;
    border: 1px solid transparent;
    border-radius: var(--radius);
    font-weight: 500;
    white-space: nowrap;
  }
  .large {
    height: 34px;
    padding: 0 16px;
    font-size: 13.5px;
  }
  .square {
    width: var(--control-height);
    padding: 0;
  }
  .plain {
    border-color: var(--border);
    background: var(--raised);
  }
  .quiet {
    color: var(--text-muted);
  }
  button:hover:enabled {
    background: var(--hover);
    color: var(--text);
  }
  button.primary,
  button.primary:hover:enabled {
    outline-offset: 1px;
    background: var(--accent);
    color: var(--on-accent);
    font-weight: 600;
  }
  button.primary:hover:enabled {
    filter: brightness(1.1);
  }
  .primary :global(kbd) {
    border-color: #06121f55;
    color: inherit;
  }
  button[aria-pressed='true'],
  button[aria-pressed='true']:hover:enabled {
    border-color: var(--accent);
    background: var(--accent-soft);
    color: var(--accent);
  }
</style>
