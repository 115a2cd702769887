<!-- @component A modal dialog, open for as long as it is mounted. -->
<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import type { Snippet } from 'svelte';
  import Button from './Button.svelte';

  interface Props {
    title: string;
    /** In pixels. */
    width?: number;
    onclose: () => void;
    children: Snippet;
    footer?: Snippet;
  }

  const { title, width = 460, onclose, children, footer }: Props = $props();

  function showModal(dialog: HTMLDialogElement): () => void {
    const opener = document.activeElement;
    dialog.showModal();
    return () => opener instanceof HTMLElement && opener.focus();
  }

  let focused: HTMLElement | undefined;

  /** A click beside the controls would take the keys away from the one that has them. */
  function onfocusin({ target, currentTarget }: FocusEvent): void {
    if (target === currentTarget) focused?.focus({ preventScroll: true });
    else if (target instanceof HTMLElement) focused = target;
  }
</script>

<dialog aria-label={title} style:width="{width}px" {onclose} {onfocusin} {@attach showModal}>
  <h2>{title}</h2>
  <div class="body stack">{@render children()}</div>
  {#if footer}<footer class="row">{@render footer()}</footer>{/if}
  <div class="close"><Button variant="quiet" icon={X} label="Close" onclick={onclose} /></div>
</dialog>

<style>
  dialog {
    display: flex;
    flex-direction: column;
    max-width: calc(100vw - 48px);
    max-height: calc(100vh - 48px);
    padding: 0;
    overflow: hidden;
    border: 1px solid var(--border-strong);
    border-radius: 10px;
    background: var(--panel);
    color: inherit;
  }
  dialog::backdrop {
    background: #000a;
  }
  h2 {
    padding: 16px 48px 12px 20px;
    font-size: 15px;
  }
  .body {
    gap: 12px;
    padding: 2px 20px 20px;
    overflow: auto;
    outline: none;
  }
  footer {
    justify-content: flex-end;
    gap: 8px;
    padding: 12px 20px;
    border-top: 1px solid var(--border);
  }
  .close {
    position: absolute;
    top: 14px;
    right: 14px;
  }
</style>
