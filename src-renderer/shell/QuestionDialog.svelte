<script lang="ts">
  import Button from '../controls/Button.svelte';
  import Dialog from '../controls/Dialog.svelte';
  import { questions } from '../state/question.svelte';

  function chooseOther(): void {
    const question = questions.current;
    question?.answer(false);
    question?.other?.act();
  }
</script>

{#if questions.current}
  {@const { title, text, decline, agree, other } = questions.current}
  <Dialog {title} onclose={() => questions.current?.answer(false)}>
    <p>{text}</p>
    {#snippet footer()}
      <Button onclick={() => questions.current?.answer(false)}>{decline}</Button>
      {#if other}<Button onclick={chooseOther}>{other.label}</Button>{/if}
      <Button variant="primary" onclick={() => questions.current?.answer(true)}>{agree}</Button>
    {/snippet}
  </Dialog>
{/if}
