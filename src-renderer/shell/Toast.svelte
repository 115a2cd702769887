<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import Button from '../controls/Button.svelte';
  import Notice from '../controls/Notice.svelte';
  import { app } from '../state/app.svelte';
  import { messages } from '../state/messages.svelte';
</script>

<div class="toast stack">
  {#if !app.connected}
    <Notice kind="error">
      The connection to Gridtruth is lost. All that was shown as saved is in the project. Trying again…
    </Notice>
  {:else}
    {#if messages.error}
      <Notice kind="error">
        <div class="row">
          <span class="grow">{messages.error}</span>
          <span class="dismiss">
            <Button variant="quiet" icon={X} label="Dismiss" onclick={() => messages.dismiss()} />
          </span>
        </div>
      </Notice>
    {/if}
    {#if messages.current}<Notice kind={messages.current.kind}>{messages.current.text}</Notice>{/if}
  {/if}
</div>

<style>
  .toast {
    position: fixed;
    z-index: 10;
    top: 92px;
    left: 50%;
    width: max-content;
    max-width: min(600px, 90vw);
    align-items: center;
    translate: -50%;
    pointer-events: none;
  }
  .dismiss {
    --control-height: 18px;
    align-self: flex-start;
    display: flex;
    pointer-events: auto;
  }
</style>
