<script lang="ts">
  import type { Review } from '../state/review.svelte';

  const { review }: { review: Review } = $props();
</script>

<p>{review.tracks.size} tracks</p>
