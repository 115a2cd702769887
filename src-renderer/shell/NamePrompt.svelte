<!-- @component Asks for the user's name until it is given, without standing in the way of their work. -->
<script lang="ts">
  import { app } from '../state/app.svelte';
  import { attempt } from '../state/messages.svelte';

  function give({ currentTarget }: { currentTarget: HTMLInputElement }): void {
    const name = currentTarget.value.trim().normalize();
    if (name) void attempt(() => app.nameReviewer(name));
  }
</script>

{#if app.state && !app.state.reviewer.given}
  <input
    type="text"
    maxlength="60"
    aria-label="Who is reviewing?"
    placeholder="Who is reviewing?"
    title="Your name is recorded with your edits, acceptances and notes. Until you give it, they are {app.state.reviewer
      .name}’s"
    onchange={give}
  />
{/if}

<style>
  input {
    flex: 0 1 126px;
    margin-left: 6px;
  }
</style>
