<!-- @component A file or folder, chosen in a dialog. The end of its path is what tells it from others. -->
<script lang="ts">
  import File from '@lucide/svelte/icons/file';
  import FolderOpen from '@lucide/svelte/icons/folder-open';
  import X from '@lucide/svelte/icons/x';
  import Button from '../controls/Button.svelte';
  import { app } from '../state/app.svelte';
  import { attempt } from '../state/messages.svelte';

  interface Props {
    label: string;
    value: string | undefined;
    /** Shown while there is none. */
    placeholder?: string;
    kinds?: ('file' | 'folder')[];
    onchoose: (path: string) => void;
    /** For a path that may be left out. */
    onclear?: () => void;
  }

  const { label, value, placeholder = 'None chosen', kinds = ['file'], onchoose, onclear }: Props = $props();

  const titleOf = (kind: string): string => `Choose a ${kind} of ${label.toLowerCase()}`;

  async function choose(kind: 'file' | 'folder'): Promise<void> {
    const path = await attempt(() => app.choosePath({ kind, title: titleOf(kind) }));
    if (path) onchoose(path);
  }
</script>

<div class="path">
  <span class="muted">{label}</span>
  <div class="row">
    <span class={['grow truncate', { muted: !value }]} title={value}>
      {value?.split(/[\\/]/).slice(-2).join('/') ?? placeholder}
    </span>
    {#if value && onclear}
      <Button variant="quiet" icon={X} label="Use no {label.toLowerCase()}" onclick={onclear} />
    {/if}
    {#each kinds as kind (kind)}
      <Button icon={kind === 'file' ? File : FolderOpen} label={titleOf(kind)} onclick={() => choose(kind)} />
    {/each}
  </div>
</div>

<style>
  .path {
    display: grid;
    grid-template-columns: var(--label-width) minmax(0, 1fr);
    align-items: center;
    gap: 8px;
  }
</style>
