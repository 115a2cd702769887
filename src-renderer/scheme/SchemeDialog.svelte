<!-- @component The project's classes and attributes, which can be saved and loaded together. -->
<script lang="ts">
  import { fileNameOf } from '../../src-shared/api/export';
  import { PROJECT_EXTENSION } from '../../src-shared/api/project';
  import type { Change } from '../../src-shared/edits/change';
  import { messageOf } from '../../src-shared/errors';
  import Button from '../controls/Button.svelte';
  import Dialog from '../controls/Dialog.svelte';
  import Notice from '../controls/Notice.svelte';
  import ReplaceDialog from '../export/ReplaceDialog.svelte';
  import { api } from '../state/api';
  import { app } from '../state/app.svelte';
  import type { Labels } from '../state/labels.svelte';
  import AttributeList from './AttributeList.svelte';
  import ClassList from './ClassList.svelte';

  const { labels, onclose }: { labels: Labels; onclose: () => void } = $props();

  // Shown here, since a message would lie behind the dialog's backdrop.
  let failure = $state<string>();
  let done = $state<string>();
  /** A path to save at, where there is a file already. */
  let taken = $state<string>();

  async function act(action: () => unknown): Promise<void> {
    [failure, done] = [undefined, undefined];
    try {
      await action();
    } catch (error) {
      failure = messageOf(error);
    }
  }

  const commit = (change: () => Change): void => void act(() => labels.commit('working', change()));

  async function write(path: string | undefined, replace: boolean): Promise<void> {
    taken = undefined;
    if (path === undefined) return;
    await labels.settled();
    if ((await api.call('scheme/save', { path, replace })).exists) taken = path;
    else done = `Saved as ${path}`;
  }

  async function save(): Promise<void> {
    const name = `${fileNameOf(app.project?.name ?? '')}-scheme.json`;
    await write(await app.choosePath({ kind: 'save', title: 'Save the scheme', name, extensions: ['json'] }), false);
  }

  async function load(): Promise<void> {
    const extensions = ['json', PROJECT_EXTENSION.slice(1)];
    const path = await app.choosePath({ kind: 'file', title: 'Load a scheme, or that of another project', extensions });
    if (path === undefined) return;
    await labels.settled();
    await api.call('scheme/load', { path });
    done = `Loaded ${path}`;
  }
</script>

<Dialog title="Classes and attributes" width={680} {onclose}>
  <p class="muted">
    Each class has a colour, and a usual length, width and height. Renaming one renames it on all its tracks.
  </p>
  <ClassList {labels} {commit} />
  <h3>Attributes</h3>
  <AttributeList {labels} {commit} />
  {#snippet footer()}
    <div class="grow">
      {#if failure}<Notice kind="error">{failure}</Notice>{/if}
      {#if done}<Notice kind="success">{done}</Notice>{/if}
    </div>
    <Button onclick={() => act(load)}>Load a scheme…</Button>
    <Button onclick={() => act(save)}>Save the scheme…</Button>
  {/snippet}
</Dialog>
{#if taken}
  <ReplaceDialog path={taken} onreplace={(path) => act(() => write(path, true))} onclose={() => (taken = undefined)} />
{/if}
