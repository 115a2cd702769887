<!-- @component Fields that are used together. What cannot be used stays as typed, and `check` points it out. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  const { children }: { children: Snippet } = $props();

  let form: HTMLFormElement;

  export function check(): boolean {
    form.querySelector(':invalid')?.closest('details')?.setAttribute('open', '');
    return form.reportValidity();
  }
</script>

<form bind:this={form} onsubmit={(event) => event.preventDefault()}>{@render children()}</form>

<style>
  form {
    display: contents;
  }
</style>
