<!-- @component False and missed objects, the longest first. A click shows one in the scene. -->
<script lang="ts">
  import type { EvaluationRequest } from '../../src-shared/api/evaluation';
  import type { Evaluation } from '../../src-shared/metrics/evaluation';
  import type { Mistake } from '../../src-shared/metrics/mistakes';
  import { MISTAKE_COLOURS } from '../../src-shared/metrics/plots';
  import { MISTAKE_NAMES, spanInWords } from '../../src-shared/metrics/tables';
  import { counted } from '../../src-shared/wording';
  import Button from '../controls/Button.svelte';
  import Select from '../controls/Select.svelte';
  import { app } from '../state/app.svelte';
  import type { Review } from '../state/review.svelte';
  import type { Inquiry, Listed } from './inquiry.svelte';

  interface Props {
    evaluation: Evaluation;
    request: EvaluationRequest;
    inquiry: Inquiry;
    review: Review;
  }
  type Entry = Omit<Mistake, 'kind'> & { kind: Exclude<Listed, 'errors'> };

  const { evaluation, request, inquiry, review }: Props = $props();

  const PAGE = 200;
  const NAMES = { ...MISTAKE_NAMES, unseen: 'Unseen' };
  const COLOURS = { ...MISTAKE_COLOURS, unseen: 'var(--text-faint)' };
  const TITLES: Record<Listed, string> = {
    errors: 'All errors',
    missed: 'Missed objects',
    false: 'False objects',
    switch: 'Identity switches',
    unseen: 'Seen only by others',
  };

  function entriesOf(listed: Listed): Entry[] {
    if (listed === 'unseen') return evaluation.unseen?.objects.map((object) => ({ ...object, kind: listed })) ?? [];
    return evaluation.mistakes.filter(({ kind }) => listed === 'errors' || kind === listed);
  }

  const keyOf = ({ kind, track, start }: Entry): string => `${kind} ${start} ${track}`;
  const options = $derived(
    (Object.keys(TITLES) as Listed[])
      .filter((value) => value !== 'unseen' || evaluation.unseen)
      .map((value) => ({ value, label: `${TITLES[value]} (${entriesOf(value).length})` })),
  );
  const listed = $derived(options.some(({ value }) => value === inquiry.listed) ? inquiry.listed : 'errors');
  const entries = $derived(entriesOf(listed));
  let shown = $derived(
    PAGE +
      Math.max(
        0,
        entries.findIndex((entry) => keyOf(entry) === inquiry.visited),
      ),
  );

  function goTo(entry: Entry): void {
    const owner = entry.kind === 'missed' || entry.kind === 'unseen' ? request.reference : request.predictions;
    for (const set of [request.reference, request.predictions])
      if (set === 'reference' || set === 'predictions') review.view.layers[set] = true;
    review.switchTo('working');
    review.pointOut(entry.box, `${NAMES[entry.kind]} ${entry.class}`, owner === 'working' ? [entry.track] : []);
    const { track } = review;
    review.falsePart = entry.kind === 'false' && track ? { track, mistake: { ...entry, kind: 'false' } } : undefined;
    inquiry.visited = keyOf(entry);
    app.tab = 'review';
  }
</script>

<header class="stack">
  <Select label="List" value={listed} {options} onchange={(value) => (inquiry.listed = value)} />
</header>
<ul aria-label={TITLES[listed]}>
  {#each entries.slice(0, shown) as entry (keyOf(entry))}
    {@const visited = keyOf(entry) === inquiry.visited}
    <li {@attach (row) => void (visited && row.scrollIntoView({ block: 'nearest' }))}>
      <button type="button" aria-current={visited} title="Show in the scene" onclick={() => goTo(entry)}>
        <span class="row">
          <i style:background={COLOURS[entry.kind]}></i>
          <span class="grow truncate">{NAMES[entry.kind]} {entry.class}</span>
          <span class="muted">{spanInWords(entry, review.frames[0].time)}</span>
        </span>
        <span class="detail row muted small">
          <span class="grow truncate">Track {entry.before ? `${entry.before} → ` : ''}{entry.track}</span>
          {#if !entry.before}{counted(entry.boxes, 'box', 'boxes')}{entry.trueBoxes
              ? `; ${entry.trueBoxes} others true`
              : ''}{/if}
        </span>
      </button>
    </li>
  {:else}
    <li class="rest muted">None.</li>
  {/each}
  {#if entries.length > shown}
    <li class="rest"><Button onclick={() => (shown += PAGE)}>Show more</Button></li>
  {/if}
</ul>

<style>
  header {
    position: sticky;
    top: 0;
    padding: 10px var(--gutter);
    border-bottom: 1px solid var(--border);
    background: var(--panel);
  }
  button {
    width: 100%;
    padding: 6px var(--gutter);
    text-align: left;
  }
  button:hover {
    background: var(--hover);
  }
  button[aria-current='true'] {
    background: var(--accent-soft);
  }
  i {
    flex: none;
    width: 7px;
    height: 7px;
    border-radius: 50%;
  }
  .detail {
    padding-left: 13px;
  }
  .rest {
    padding: var(--gutter);
  }
</style>
