<!-- @component A line of text and the button that takes it. -->
<script lang="ts">
  import Button from './Button.svelte';

  interface Props {
    label: string;
    /** The button's words. */
    action: string;
    maxlength?: number;
    /** Gets the text trimmed, and never empty. */
    onsubmit: (text: string) => void;
  }

  const { label, action, maxlength, onsubmit }: Props = $props();

  let text = $state('');

  function submit(event: SubmitEvent): void {
    event.preventDefault();
    if (text.trim()) onsubmit(text.trim().normalize());
    text = '';
  }
</script>

<form class="row" onsubmit={submit}>
  <input class="grow" aria-label={label} placeholder={label} {maxlength} bind:value={text} />
  <Button type="submit" disabled={!text.trim()}>{action}</Button>
</form>
