<!-- @component The selected track: why it is in doubt, its numbers, and what can be done to it. -->
<script lang="ts">
  import Check from '@lucide/svelte/icons/check';
  import Tags from '@lucide/svelte/icons/tags';
  import Trash from '@lucide/svelte/icons/trash-2';
  import { endOf, startOf } from '../../src-shared/edits/boxes';
  import { isFixed } from '../../src-shared/edits/motion';
  import type { Track } from '../../src-shared/model/labels';
  import { listed } from '../../src-shared/wording';
  import Button from '../controls/Button.svelte';
  import Checkbox from '../controls/Checkbox.svelte';
  import Segmented from '../controls/Segmented.svelte';
  import Select from '../controls/Select.svelte';
  import { duration } from '../format';
  import { awaitsApproval } from '../remarks/actions';
  import RemarkButtons from '../remarks/RemarkButtons.svelte';
  import Remarks from '../remarks/Remarks.svelte';
  import SharedFlags from '../queue/SharedFlags.svelte';
  import { acceptAndNext, setClass, setMotion } from '../review/actions';
  import { asButton } from '../review/commands';
  import RangeActions from '../review/RangeActions.svelte';
  import { app } from '../state/app.svelte';
  import { input } from '../state/input.svelte';
  import { getReview } from '../state/review.svelte';
  import BoxFields from './BoxFields.svelte';
  import Doubts from './Doubts.svelte';

  const { track }: { track: Track } = $props();
  const review = getReview();
  const { selected, box } = $derived(review);

  const MOTIONS = [
    { value: 'dynamic', label: 'Dynamic', title: 'It moves at some time (P)' },
    { value: 'static', label: 'Static', title: 'It stands where it is in this frame, all the time (P)' },
  ] as const;

  const several = $derived(selected.length > 1);
  const mixed = $derived(selected.some((other) => other.class !== track.class));
  const classes = $derived([
    ...(mixed ? [{ value: '', label: 'Mixed' }] : []),
    ...[...review.labels.classes, ...(review.labels.classes.includes(track.class) ? [] : [track.class])].map(
      (name) => ({ value: name, label: name }),
    ),
  ]);
  const facts = $derived(
    [
      duration(endOf(track) - startOf(track)),
      box && track.motion === 'dynamic' && `${Math.hypot(box.vx, box.vy).toFixed(1)} m/s`,
      track.edited ? 'edited' : track.confidence !== undefined && `${Math.round(track.confidence * 100)}% confident`,
    ]
      .filter(Boolean)
      .join(' · '),
  );
</script>

<section class="stack" aria-label="Selected track">
  <header class="row">
    <h2 class="truncate">{several ? `${selected.length} tracks` : `Track ${track.id}`}</h2>
    {#if !several}<span class="truncate muted small" title={facts}>{facts}</span>{/if}
  </header>
  {#if several}
    <p class="muted">Tracks {listed(selected.map(({ id }) => id))}. What you do here is done to all of them.</p>
    <SharedFlags />
  {:else}
    <Doubts {track} />
    <Remarks {track} />
  {/if}
  <div class="kind row">
    <div class="class grow">
      <Select
        label="Class"
        options={classes}
        value={mixed ? '' : track.class}
        onchange={(name) => name && input.run(() => setClass(review, name))}
      />
    </div>
    <Button variant="quiet" icon={Tags} label="Edit the classes" onclick={() => (app.dialog = 'classes')} />
    <Segmented
      label="Motion"
      options={MOTIONS}
      value={selected.every(({ motion }) => motion === track.motion) ? track.motion : undefined}
      onchange={(motion) => input.run(() => setMotion(review, motion))}
    />
  </div>
  {#if !several && box}
    <BoxFields {track} {box} />
  {/if}
  {#if review.range}<RangeActions range={review.range} />{:else}
    <div class="actions">
      <Button disabled={several} {...asButton(review, 'fit')}>Fit</Button>
      <Button {...asButton(review, 'flip')}>Flip</Button>
      <Button disabled={several} pressed={!several && !!box?.keyframe} {...asButton(review, 'keyframe')}>
        Keyframe
      </Button>
      <Button {...asButton(review, 'extend')}>Extend</Button>
      <Button {...asButton(review, 'trimStart')}>Trim start</Button>
      <Button {...asButton(review, 'trimEnd')}>Trim end</Button>
      <Button {...asButton(review, 'split')}>Split</Button>
      <Button {...asButton(review, 'merge')}>Merge</Button>
    </div>{/if}
  <div class="last row">
    {#if !several}
      <Checkbox
        label="Move the whole track with this box"
        title="Otherwise a correction fades out towards the next keyframe, or within two seconds"
        disabled={isFixed(track)}
        checked={isFixed(track) || review.reach === 'all'}
        onchange={(all) => (review.reach = all ? 'all' : 'neighbours')}
      />
    {/if}
    <RemarkButtons />
  </div>
</section>
<footer class="row">
  <Button
    icon={Trash}
    {...asButton(review, 'remove')}
    {...review.range && { label: 'Delete the range', title: 'Delete the boxes in the range (Del)' }}
  >
    {review.range ? 'Range' : 'Delete'}
  </Button>
  {#if selected.every((other) => awaitsApproval(review, other))}
    <Button {...asButton(review, 'sendBack')}>Send back…</Button>
    <Button variant="primary" {...asButton(review, 'approve')}>Approve</Button>
  {:else if selected.every((other) => other.accepted)}
    <Button {...asButton(review, 'reopen')}>Reopen</Button>
    <Button variant="primary" onclick={() => input.run(() => acceptAndNext(review))}>Next <kbd>Enter</kbd></Button>
  {:else}
    <Button variant="primary" icon={Check} onclick={() => input.run(() => acceptAndNext(review))}>
      Accept and next <kbd>Enter</kbd>
    </Button>
  {/if}
</footer>

<style>
  section {
    flex: 1;
    min-height: 0;
    padding: 6px var(--gutter) 8px;
    overflow: auto;
    gap: 6px;
  }
  header {
    padding-right: 20px;
  }
  h2 {
    flex: 1 0 auto;
    max-width: 70%;
    font-size: 13.5px;
  }
  /* The controls stay in their places, however much is said above them. */
  .kind {
    margin-top: auto;
  }
  .class {
    display: grid;
  }
  .last {
    flex-wrap: wrap;
    justify-content: space-between;
    gap: 0;
  }
  .actions {
    --control-height: 24px;
    display: grid;
    grid-template-columns: repeat(4, minmax(0, 1fr));
    margin-top: 2px;
    gap: 4px;
  }
  footer {
    --control-height: 30px;
    padding: 8px var(--gutter);
    border-top: 1px solid var(--border);
  }
  footer > :global(:last-child) {
    flex: 1;
  }
</style>
