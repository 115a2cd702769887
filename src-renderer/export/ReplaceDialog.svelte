<script lang="ts">
  import Button from '../controls/Button.svelte';
  import Dialog from '../controls/Dialog.svelte';

  interface Props {
    path: string;
    onreplace: (path: string) => void;
    onclose: () => void;
  }

  const { path, onreplace, onclose }: Props = $props();
</script>

<Dialog title="Replace it?" {onclose}>
  <p>{path} exists already. Replacing it cannot be undone.</p>
  {#snippet footer()}
    <Button onclick={onclose}>Keep it</Button>
    <Button variant="primary" onclick={() => onreplace(path)}>Replace</Button>
  {/snippet}
</Dialog>

<style>
  p {
    overflow-wrap: anywhere;
  }
</style>
