<!-- @component The run's warnings that put all its labels in doubt. They stay in view until they are dismissed. -->
<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import Button from '../controls/Button.svelte';
  import Notice from '../controls/Notice.svelte';

  const { alarms }: { alarms: string[] } = $props();
  let dismissed = $state(false);
</script>

{#if alarms.length > 0 && !dismissed}
  <aside aria-label="Doubts about this run">
    <Notice kind="warning">
      <div class="row">
        <div class="grow">
          <strong>These labels may be wrong throughout.</strong>
          {#each alarms as alarm, i (i)}<p>{alarm}</p>{/each}
        </div>
        <Button variant="quiet" icon={X} label="Dismiss" onclick={() => (dismissed = true)} />
      </div>
    </Notice>
  </aside>
{/if}

<style>
  aside {
    max-height: 25%;
    padding: 6px;
    overflow: auto;
    border-bottom: 1px solid var(--border);
  }
  .row {
    align-items: start;
  }
</style>
