<script lang="ts">
  import Button from '../controls/Button.svelte';
  import Dialog from '../controls/Dialog.svelte';
  import { questions } from '../state/question.svelte';
</script>

{#if questions.current}
  {@const { title, text, decline, agree } = questions.current}
  <Dialog {title} onclose={() => questions.current?.answer(false)}>
    <p>{text}</p>
    {#snippet footer()}
      <Button onclick={() => questions.current?.answer(false)}>{decline}</Button>
      <Button variant="primary" onclick={() => questions.current?.answer(true)}>{agree}</Button>
    {/snippet}
  </Dialog>
{/if}
