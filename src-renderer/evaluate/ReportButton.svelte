<script lang="ts">
  import FileText from '@lucide/svelte/icons/file-text';
  import type { EvaluationRequest } from '../../src-shared/api/evaluation';
  import { fileNameOf } from '../../src-shared/api/export';
  import Button from '../controls/Button.svelte';
  import ReplaceDialog from '../export/ReplaceDialog.svelte';
  import { api } from '../state/api';
  import { app } from '../state/app.svelte';
  import { attempt, messages } from '../state/messages.svelte';

  const { request }: { request: EvaluationRequest } = $props();

  let taken = $state<string>();

  async function write(path: string, replace: boolean): Promise<void> {
    taken = undefined;
    const { exists } = await api.call('evaluation/report', { ...request, path, replace });
    if (exists) taken = path;
    else messages.show(`Saved the report as ${path}`, 'success');
  }

  async function save(): Promise<void> {
    const name = `${fileNameOf(app.project?.name ?? '')}-evaluation.html`;
    const path = await app.choosePath({ kind: 'save', title: 'Save the report', name, extensions: ['html'] });
    if (path !== undefined) await write(path, false);
  }
</script>

<Button icon={FileText} onclick={() => attempt(save)}>Save report…</Button>
{#if taken}
  <ReplaceDialog
    path={taken}
    onreplace={(path) => attempt(() => write(path, true))}
    onclose={() => (taken = undefined)}
  />
{/if}
