<!-- @component The fields of a further sensor on an agent, under its name. -->
<script lang="ts">
  import Trash from '@lucide/svelte/icons/trash-2';
  import type { Snippet } from 'svelte';
  import Button from '../controls/Button.svelte';

  interface Props {
    noun: 'LiDAR' | 'camera';
    label: string;
    name: string;
    onremove: () => void;
    children: Snippet;
  }

  let { noun, label, name = $bindable(), onremove, children }: Props = $props();
</script>

<section class="stack" aria-label={label}>
  <header class="row">
    <input class="grow" aria-label="Name of the {noun}" bind:value={name} />
    <Button variant="quiet" icon={Trash} label="Remove this {noun}" onclick={onremove} />
  </header>
  {@render children()}
</section>

<style>
  section {
    padding-left: 10px;
    border-left: 2px solid var(--border);
    gap: 6px;
  }
</style>
