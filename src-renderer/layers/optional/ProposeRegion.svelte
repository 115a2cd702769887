<!-- @component Sets the region to where the agents observed enough for labels to be trusted. -->
<script lang="ts">
  import { InputError } from '../../../src-shared/errors';
  import Button from '../../controls/Button.svelte';
  import { working } from '../../review/actions';
  import { input } from '../../state/input.svelte';
  import { getReview } from '../../state/review.svelte';

  const review = getReview();

  async function propose(): Promise<void> {
    const region = await working(review, 'Proposing a region…', () => review.source.ask('scene/proposedRegion', {}));
    if (region.length === 0) throw new InputError('No place was observed for half of the time. Draw a region instead.');
    review.commit({ description: 'Propose a region', before: [], after: [], region });
    review.view.layers.region = true;
  }
</script>

<div>
  <Button
    title="Replaces the region by what the agents observed for half of the time or more. Undo brings the old one back"
    onclick={() => input.run(propose)}
  >
    Propose a region
  </Button>
</div>
