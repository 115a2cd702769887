<!-- @component What to do next, while no track is selected. -->
<script lang="ts">
  import CircleCheck from '@lucide/svelte/icons/circle-check';
  import ListChecks from '@lucide/svelte/icons/list-checks';
  import PenLine from '@lucide/svelte/icons/pen-line';
  import Search from '@lucide/svelte/icons/scan-search';
  import { counted } from '../../src-shared/wording';
  import Button from '../controls/Button.svelte';
  import EmptyState from '../controls/EmptyState.svelte';
  import ProposeRegion from '../layers/optional/ProposeRegion.svelte';
  import { acceptAndNext } from '../review/actions';
  import { asButton } from '../review/commands';
  import { trackCluster } from '../review/create';
  import { perform } from '../shell/app-commands';
  import { input } from '../state/input.svelte';
  import { getReview } from '../state/review.svelte';

  const review = getReview();
  const { queue, flags, marker, lists } = $derived(review);
  const candidates = $derived(lists.openCandidates.length);
  const elsewhere = $derived([...review.tracks.values()].filter((track) => !track.accepted).length);
  const open = $derived(queue.filter((track) => !track.accepted).length);

  function trackMarked(): unknown {
    if (!marker) return;
    review.playhead.goToTime(marker.box.time);
    return trackCluster(review, marker.box, 1);
  }
</script>

{#if review.task}
  <EmptyState title={review.task} />
{:else if review.set === 'reference'}
  <EmptyState icon={PenLine} title="Reference labels, by hand">
    <p>Draw a box, go to a later frame and drag it onto the object. The frames between are interpolated.</p>
    <p>Then outline the region in which you missed nothing.</p>
    <div class="row">
      <Button variant="primary" {...asButton(review, 'draw')}>Draw a box <kbd>B</kbd></Button>
      <Button {...asButton(review, 'region')}>Draw a region <kbd>O</kbd></Button>
    </div>
    <ProposeRegion />
  </EmptyState>
{:else if marker}
  <EmptyState icon={Search} title={marker.label}>
    <p>If a road user is in the ring, give it a track. Otherwise there is nothing to do.</p>
    <div class="row">
      <Button variant="primary" onclick={() => input.run(trackMarked)}>Track it</Button>
      <Button {...asButton(review, 'draw')}>Draw it <kbd>B</kbd></Button>
    </div>
    <div class="row">
      {#if marker.box === review.lastFlag?.box}<Button {...asButton(review, 'dismissFlag')}>
          Dismiss the flag
        </Button>{/if}
      {#if flags.length > 0}<Button {...asButton(review, 'flag')}>Next flag <kbd>N</kbd></Button>{/if}
    </div>
  </EmptyState>
{:else if lists.shown === 'candidates' && lists.candidates.length > 0}
  <EmptyState icon={Search} title="{counted(lists.candidates.length, 'candidate')} to look at">
    <p>The run found these too doubtful to label. Make a track of each that is a road user, and dismiss the rest.</p>
    <div class="row">
      <Button variant="primary" {...asButton(review, 'accept')} title="">Start <kbd>Enter</kbd></Button>
      <Button {...asButton(review, 'gallery')}>Gallery</Button>
    </div>
  </EmptyState>
{:else if open > 0}
  <EmptyState icon={ListChecks} title="{counted(open, 'track')} to review">
    <p>
      {review.view.orders.tracks === 'doubtful' ? 'The least confident come first.' : ''} Look at each through time, correct
      or delete it, and accept it.
    </p>
    <Button variant="primary" onclick={() => input.run(() => acceptAndNext(review))}>
      {open < queue.length ? 'Go on' : 'Start'} reviewing <kbd>Enter</kbd>
    </Button>
    <p class="small">Press <kbd>?</kbd> for all keys.</p>
  </EmptyState>
{:else if elsewhere > 0}
  <EmptyState icon={ListChecks} title="The filters hide {counted(elsewhere, 'open track')}">
    <Button variant="primary" {...asButton(review, 'clearFilter')}>Clear the filters</Button>
  </EmptyState>
{:else if review.tracks.size > 0}
  <EmptyState icon={CircleCheck} title="Every track is accepted">
    {#if flags.length > 0}<p>Motion with no track is flagged in {counted(flags.length, 'place')}.</p>{/if}
    {#if candidates > 0}
      <p>What the run missed may be among its {counted(candidates, 'candidate')}.</p>
      <Button {...asButton(review, 'candidates')}>Go through them <kbd>Y</kbd></Button>
    {:else if flags.length === 0 && lists.candidatesRead && !review.checks.busy}
      <p>No candidate or flag is left.</p>
    {/if}
    <div class="row">
      {#if flags.length > 0}<Button {...asButton(review, 'flag')}>Next flag <kbd>N</kbd></Button>{/if}
      <Button variant="primary" onclick={() => perform('export')}>Export the labels</Button>
    </div>
  </EmptyState>
{:else if review.labels.status === 'complete'}
  <EmptyState icon={Search} title="No objects were found">
    <p>Draw one and it is tracked, or run again with other settings.</p>
    <div class="row">
      <Button variant="primary" {...asButton(review, 'draw')}>Draw a box <kbd>B</kbd></Button>
      <Button onclick={() => perform('run')}>Settings…</Button>
    </div>
  </EmptyState>
{/if}
