<script lang="ts">
  import Check from '@lucide/svelte/icons/check';
  import Copy from '@lucide/svelte/icons/copy';
  import type { MissingPython } from '../../src-shared/api/detectors';
  import Button from '../controls/Button.svelte';
  import Notice from '../controls/Notice.svelte';

  const { missing, onretry }: { missing: MissingPython; onretry: () => void } = $props();

  let code: HTMLElement;
  let copied = $state(false);

  /** The desktop window has no permissions, which the newer way to the clipboard would need. */
  function copy(): void {
    getSelection()?.selectAllChildren(code);
    copied = document.execCommand('copy');
  }
</script>

<Notice kind="warning">
  <div class="stack">
    <p>{missing.cause} run this in a terminal:</p>
    <code bind:this={code}>{missing.command}</code>
    <div class="row">
      <Button icon={copied ? Check : Copy} onclick={copy}>{copied ? 'Copied' : 'Copy'}</Button>
      <Button onclick={onretry}>Check again</Button>
    </div>
  </div>
</Notice>

<style>
  code {
    padding: 6px 8px;
    border-radius: var(--radius);
    background: var(--scene);
    font: var(--font-small) / 1.5 monospace;
    white-space: pre-wrap;
    user-select: all;
  }
</style>
