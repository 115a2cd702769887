<!-- @component Stands in for figures that would mean nothing, and offers the way to some that do. -->
<script lang="ts">
  import Target from '@lucide/svelte/icons/target';
  import type { Obstacle } from '../../src-shared/api/evaluation';
  import Button from '../controls/Button.svelte';
  import EmptyState from '../controls/EmptyState.svelte';
  import { app } from '../state/app.svelte';
  import type { Review, Tool } from '../state/review.svelte';
  import type { Inquiry } from './inquiry.svelte';

  interface Props {
    obstacle: Obstacle;
    cause: string;
    inquiry: Inquiry;
    review: Review;
  }

  const { obstacle, cause, inquiry, review }: Props = $props();

  function workOnReference(tool: Tool): void {
    review.switchTo('reference');
    review.tool = tool;
    app.tab = 'review';
  }

  const importLabels = (): void => void (inquiry.importing = true);

  const STEPS: Record<Obstacle, { advice: string; actions: Record<string, () => void> }> = {
    'no-reference': {
      advice: 'Import labels that you trust, or draw some for a part of the recording.',
      actions: { 'Import labels…': importLabels, 'Draw reference labels': () => workOnReference('draw') },
    },
    'different-times': {
      advice: 'Import labels of this recording, with times in seconds on its clock.',
      actions: { 'Import labels…': importLabels },
    },
    'all-ignored': {
      advice: 'Import labels in which some boxes are to be found.',
      actions: { 'Import labels…': importLabels },
    },
    'empty-region': {
      advice: 'Draw it around the labelled objects, or count them wherever they are.',
      actions: {
        'Draw the region': () => workOnReference('region'),
        'Count everywhere': () => (inquiry.inRegion = false),
      },
    },
    'nothing-seen': {
      advice: 'Choose another agent, or count what anyone saw.',
      actions: { 'Count what anyone saw': () => (inquiry.agent = '') },
    },
  };
</script>

<EmptyState icon={Target} title="Nothing to score against yet">
  <p>{cause} {STEPS[obstacle].advice}</p>
  <div class="row">
    {#each Object.entries(STEPS[obstacle].actions) as [label, onclick], i (label)}
      <Button variant={i === 0 ? 'primary' : 'plain'} {onclick}>{label}</Button>
    {/each}
  </div>
</EmptyState>
