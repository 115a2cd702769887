<!-- @component Describes the user's own folders as a recording, and saves that as a recording.json. -->
<script lang="ts">
  import ArrowLeft from '@lucide/svelte/icons/arrow-left';
  import Layers from '@lucide/svelte/icons/layers';
  import Plus from '@lucide/svelte/icons/plus';
  import { onMount } from 'svelte';
  import { messageOf } from '../../src-shared/errors';
  import Button from '../controls/Button.svelte';
  import EmptyState from '../controls/EmptyState.svelte';
  import Field from '../controls/Field.svelte';
  import Form from '../controls/Form.svelte';
  import Notice from '../controls/Notice.svelte';
  import Slider from '../controls/Slider.svelte';
  import { clock } from '../format';
  import { agentColour, css } from '../scene/palette';
  import { api } from '../state/api';
  import { app } from '../state/app.svelte';
  import { attempt } from '../state/messages.svelte';
  import AgentCard from './AgentCard.svelte';
  import { RecordingDraft } from './draft.svelte';
  import OverlayView from './OverlayView.svelte';
  import PathField from './PathField.svelte';

  interface Props {
    /** A folder, a bag or a recording.json to start from. */
    folder?: string;
    /** Tells whether leaving would lose something. */
    changed?: boolean;
    onsaved: (recordingPath: string) => void;
    oncancel: () => void;
  }

  let { folder, changed = $bindable(), onsaved, oncancel }: Props = $props();

  const draft = new RecordingDraft();
  let failure = $state<string>();
  let saving = $state(false);
  let form: Form;

  const { overlay } = $derived(draft);
  const ready = $derived(draft.agents.length > 0 && !draft.error && draft.agents.every((agent) => !agent.lacks));
  const start = $derived(Math.min(...(overlay?.agents.map((agent) => agent.start) ?? [])));

  const colourOf = (id: string): string =>
    css(
      agentColour(
        Math.max(
          0,
          draft.agents.findIndex(({ entry }) => entry.id.trim() === id),
        ),
      ),
    );

  onMount(async () => {
    try {
      if (folder) await draft.load(await api.call('draft/open', { path: folder }));
      else draft.markClean();
    } catch (error) {
      failure = messageOf(error);
      draft.markClean();
    }
  });

  $effect(() => void draft.refresh());
  $effect(() => void (changed = draft.changed));

  const add = (kind: 'folder' | 'file'): unknown =>
    attempt(async () => {
      const scans = await app.choosePath({
        kind,
        title: kind === 'file' ? 'Choose a bag' : 'Choose a folder of scans',
      });
      if (scans) draft.add(await api.call('draft/agent', { scans }));
    });

  async function save(elsewhere: boolean): Promise<void> {
    if (!form.check()) return;
    [saving, failure] = [true, undefined];
    try {
      const request = {
        kind: 'save' as const,
        title: 'Save the description',
        name: 'recording.json',
        extensions: ['json'],
      };
      const file = (elsewhere ? undefined : draft.file) ?? (await app.choosePath(request));
      if (file) {
        await api.call('draft/save', { file, from: draft.file, manifest: draft.manifest });
        changed = false;
        onsaved(file);
      }
    } catch (error) {
      failure = messageOf(error);
    }
    saving = false;
  }
</script>

<main>
  <aside>
    <header class="row">
      <Button variant="quiet" icon={ArrowLeft} label="Back" onclick={oncancel} />
      <h1>Your own folders</h1>
    </header>
    <div class="fields">
      <div class="part stack">
        <Field label="Name"><input bind:value={draft.name} placeholder="The folder’s" /></Field>
        <PathField
          label="Reference labels"
          value={draft.labels}
          placeholder="None (optional)"
          kinds={['folder', 'file']}
          onchoose={(labels) => (draft.labels = labels)}
          onclear={() => (draft.labels = undefined)}
        />
      </div>
      <Form bind:this={form}>
        {#each draft.agents as agent, index (agent)}<AgentCard {draft} {agent} {index} />{/each}
      </Form>
      <div class="part add row">
        <Button icon={Plus} onclick={() => add('folder')}>Add a folder of scans…</Button>
        <Button icon={Plus} onclick={() => add('file')}>Add a bag…</Button>
      </div>
    </div>
    <footer class="stack">
      {#each draft.warnings as warning, i (i)}<Notice kind="warning">{warning}</Notice>{/each}
      {#if failure}<Notice kind="error">{failure}</Notice>{/if}
      {#if draft.file}<span class="small muted" title={draft.file}>Saves {draft.file}</span>{/if}
      <div class="row">
        {#if draft.file}<Button large disabled={!ready || saving} onclick={() => save(true)}>
            Save elsewhere…
          </Button>{/if}
        <span class="grow"></span>
        <Button large variant="primary" disabled={!ready || saving} onclick={() => save(false)}>Save and open</Button>
      </div>
    </footer>
  </aside>
  <div class="view">
    {#if overlay}
      <div class="picture" class:stale={draft.error}><OverlayView {overlay} {colourOf} /></div>
    {:else}
      <div class="picture empty">
        <EmptyState icon={Layers} title="No scans to show yet">
          <p class="muted">
            Give each sensor its scans (.pcd, .ply or .bin files, or a bag) and its poses. They are drawn here, one
            colour an agent: walls and poles coincide when all is right.
          </p>
        </EmptyState>
      </div>
    {/if}
    {#if overlay || draft.error}
      <div class="findings stack">
        {#if overlay}
          <Slider
            label="Time"
            min={0}
            max={1}
            step={0.005}
            bind:value={draft.share}
            format={() => clock(overlay.time - start)}
          />
        {/if}
        {#if draft.error}
          <Notice kind="error">{draft.error}</Notice>
        {:else}
          {#each overlay?.warnings ?? [] as warning (warning)}<Notice kind="warning">{warning}</Notice>{/each}
        {/if}
      </div>
    {/if}
  </div>
</main>

<style>
  main {
    --label-width: 104px;
    display: grid;
    grid-template: minmax(0, 1fr) / 410px minmax(0, 1fr);
    height: 100%;
    overflow-wrap: anywhere;
  }
  aside,
  .view,
  .picture {
    display: flex;
    flex-direction: column;
  }
  aside {
    border-right: 1px solid var(--border);
  }
  h1 {
    font-size: 15px;
  }
  header,
  footer,
  .part,
  .findings {
    padding: var(--gutter);
  }
  footer,
  .part,
  .findings {
    border-top: 1px solid var(--border);
  }
  .add {
    position: sticky;
    bottom: 0;
    background: var(--panel);
  }
  .fields {
    scroll-padding-bottom: 56px;
    flex: 1;
    overflow: auto;
  }
  .picture {
    flex: 1;
    min-height: 0;
    background: var(--scene);
  }
  .empty {
    justify-content: center;
    padding: 0 20%;
  }
  .stale > :global(figure) {
    opacity: 0.35;
  }
  .findings {
    max-height: 40%;
    overflow: auto;
  }
</style>
