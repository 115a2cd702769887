<script lang="ts">
  import { DEFAULT_SETTINGS } from '../../src-shared/model/settings';
  import Button from '../controls/Button.svelte';
  import Dialog from '../controls/Dialog.svelte';
  import Form from '../controls/Form.svelte';
  import Notice from '../controls/Notice.svelte';
  import { api } from '../state/api';
  import { app } from '../state/app.svelte';
  import { attempt } from '../state/messages.svelte';
  import SettingsForm from './SettingsForm.svelte';

  const { onclose }: { onclose: () => void } = $props();

  let settings = $state.raw({ ...DEFAULT_SETTINGS, ...app.project?.settings, ...app.review?.movedThresholds });
  let form: Form;
  /** Restoring the defaults also clears what was typed and could not be used. */
  let restorations = $state(0);

  function run(): void {
    if (!form.check()) return;
    void attempt(() => api.call('run/start', { settings }));
    onclose();
  }
</script>

<Dialog title="Run settings" width={640} {onclose}>
  {#if !app.project?.recording.found}
    <Notice kind="warning">A run needs the recording, which is no longer at {app.project?.recording.path}.</Notice>
  {:else if app.review}
    <p class="muted">A new run keeps every track that you corrected, accepted or deleted, and can be undone.</p>
  {/if}
  <Form bind:this={form}>
    {#key restorations}<SettingsForm bind:settings />{/key}
  </Form>
  {#snippet footer()}
    <Button variant="quiet" onclick={() => ((settings = DEFAULT_SETTINGS), restorations++)}>Restore defaults</Button>
    <span class="grow"></span>
    <Button onclick={onclose}>Cancel</Button>
    <Button variant="primary" disabled={app.running || !app.project?.recording.found} onclick={run}>Run</Button>
  {/snippet}
</Dialog>
