<!-- @component Where a track stands in the review. -->
<script lang="ts">
  import Approved from '@lucide/svelte/icons/check-check';
  import Accepted from '@lucide/svelte/icons/circle-check';
  import Open from '@lucide/svelte/icons/circle-dashed';
  import Flagged from '@lucide/svelte/icons/triangle-alert';
  import Returned from '@lucide/svelte/icons/undo-2';
  import { reviewStateOf } from '../../src-shared/edits/approval';
  import type { Track } from '../../src-shared/model/labels';
  import { getReview } from '../state/review.svelte';

  const { track }: { track: Track } = $props();
  const review = getReview();

  const LOOKS = {
    open: { Icon: Open, name: 'open', colour: 'var(--text-faint)' },
    flagged: { Icon: Flagged, name: 'flagged', colour: 'var(--warning)' },
    accepted: { Icon: Accepted, name: 'accepted', colour: 'var(--good)' },
    approved: { Icon: Approved, name: 'approved', colour: 'var(--good)' },
    returned: { Icon: Returned, name: 'sent back', colour: 'var(--warning)' },
  };

  const stage = $derived(reviewStateOf(track));
  const { Icon, name, colour } = $derived(
    LOOKS[stage === 'open' && review.flagsByTrack.has(track.id) ? 'flagged' : stage],
  );
</script>

<Icon size={13} color={colour} role="img" aria-label={name} />
