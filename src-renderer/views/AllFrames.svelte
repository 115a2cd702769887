<!-- @component Switches the object's views between this frame's points and those of the whole track. -->
<script lang="ts">
  import Layers from '@lucide/svelte/icons/layers';
  import Button from '../controls/Button.svelte';
  import { asButton } from '../review/commands';
  import { getReview } from '../state/review.svelte';

  const review = getReview();
</script>

<Button
  variant="quiet"
  icon={Layers}
  pressed={review.view.gathered}
  disabled={!review.inspected}
  {...asButton(review, 'gather')}
  title="The track’s points from all its frames together, in which its true shape shows (G)"
>
  All frames
</Button>
