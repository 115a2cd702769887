<script lang="ts">
  import CircleAlert from '@lucide/svelte/icons/circle-alert';
  import CircleCheck from '@lucide/svelte/icons/circle-check';
  import Info from '@lucide/svelte/icons/info';
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import type { Snippet } from 'svelte';

  const ICONS = { info: Info, success: CircleCheck, warning: TriangleAlert, error: CircleAlert };

  const { kind = 'info', children }: { kind?: keyof typeof ICONS; children: Snippet } = $props();
  const Icon = $derived(ICONS[kind]);
</script>

<div class={['notice', kind]} role={kind === 'error' ? 'alert' : 'status'}>
  <Icon size={15} />
  <div class="grow">{@render children()}</div>
</div>

<style>
  .notice {
    --tone: var(--accent);
    display: flex;
    gap: 8px;
    padding: 8px 10px;
    border: 1px solid;
    border-color: color-mix(in srgb, var(--tone) 30%, var(--panel));
    border-radius: var(--radius);
    background: color-mix(in srgb, var(--tone) 8%, var(--panel));
    overflow-wrap: anywhere;
  }
  .notice > :global(svg) {
    margin-top: 1.5px;
    color: var(--tone);
  }
  .success {
    --tone: var(--good);
  }
  .warning {
    --tone: var(--warning);
  }
  .error {
    --tone: var(--danger);
  }
</style>
