<!-- @component A project to train on, with what it has to learn from. -->
<script lang="ts">
  import { fileOf, type TrainingStock } from '../../src-shared/api/detectors';
  import { PROJECT_EXTENSION } from '../../src-shared/api/project';
  import type { TrainingRequest } from '../../src-shared/api/training';
  import { messageOf } from '../../src-shared/errors';
  import { counted } from '../../src-shared/wording';
  import Checkbox from '../controls/Checkbox.svelte';
  import { api } from '../state/api';

  interface Props {
    path: string;
    labels: TrainingRequest['labels'];
    checked: boolean;
    onchange: (checked: boolean) => void;
  }

  const { path, labels, checked, onchange }: Props = $props();

  function inWords({ working, reviewed, reference }: TrainingStock): string {
    if (labels === 'reference') return reference > 0 ? counted(reference, 'reference track') : 'No reference';
    return working > 0 ? `${reviewed} of ${counted(working, 'track')} reviewed` : 'No labels';
  }
</script>

<li class="row">
  <div class="grow truncate">
    <Checkbox label={fileOf(path).replace(PROJECT_EXTENSION, '')} title={path} {checked} {onchange} />
  </div>
  {#await api.call('training/stock', { project: path }) then stock}
    <span class="muted small">{inWords(stock)}</span>
  {:catch error}
    <span class="muted small" title={messageOf(error)}>Cannot be read</span>
  {/await}
</li>
