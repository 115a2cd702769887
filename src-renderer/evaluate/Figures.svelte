<script lang="ts">
  import type { EvaluationRequest } from '../../src-shared/api/evaluation';
  import type { Evaluation } from '../../src-shared/metrics/evaluation';
  import { mistakesPlot, precisionRecallPlot } from '../../src-shared/metrics/plots';
  import {
    breakdownTables,
    headline,
    readingGroups,
    unseenInWords,
    type Reading,
  } from '../../src-shared/metrics/tables';
  import Notice from '../controls/Notice.svelte';
  import Chart from './Chart.svelte';

  interface Props {
    evaluation: Evaluation;
    request: EvaluationRequest;
    /** The time that is shown as 0. */
    origin: number;
  }

  const { evaluation, request, origin }: Props = $props();
  const unseen = $derived(unseenInWords(evaluation, request.agent ?? ''));
</script>

{#snippet list(readings: Reading[])}
  {#each readings as { label, value, hint } (label)}
    <div title={hint} role="group" aria-label={label}>
      <dt class="muted">{label}</dt>
      <dd>{value}</dd>
    </div>
  {/each}
{/snippet}

<dl class="headline">{@render list(headline(evaluation))}</dl>
{#if unseen}<Notice>{unseen}</Notice>{/if}

<div class="columns plots">
  <Chart layOut={(width) => precisionRecallPlot(evaluation, width)} />
  <Chart layOut={(width) => mistakesPlot(evaluation, width, origin)} />
</div>

<div class="columns">
  {#each readingGroups(evaluation, request.matching) as { title, readings } (title)}
    <div>
      <h3>{title}</h3>
      <dl class="readings">{@render list(readings)}</dl>
    </div>
  {/each}
</div>

{#each breakdownTables(evaluation) as { title, columns, rows } (title)}
  <div class="sheet">
    <table>
      <caption>{title}</caption>
      <thead>
        <tr>
          {#each columns as column, i (column)}<th class={{ number: i > 0 }}>{column}</th>{/each}
        </tr>
      </thead>
      <tbody>
        {#each rows as row (row[0])}
          <tr>
            {#each row as cell, i (i)}<td class={i > 0 ? 'number' : 'truncate'}>{cell}</td>{/each}
          </tr>
        {/each}
      </tbody>
    </table>
  </div>
{/each}

<style>
  .headline {
    display: flex;
    flex-wrap: wrap;
    gap: 8px min(48px, 6%);
  }
  .headline dd {
    font-size: 28px;
    font-weight: 600;
    line-height: 1.2;
  }
  .columns {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(180px, 1fr));
    gap: 20px 32px;
  }
  .plots {
    grid-template-columns: repeat(auto-fit, minmax(300px, 1fr));
  }
  .readings div {
    display: flex;
    justify-content: space-between;
    padding: 4px 0;
    border-bottom: 1px solid var(--border);
  }
  .sheet {
    flex: none;
    overflow-x: auto;
  }
  table {
    width: 100%;
    white-space: nowrap;
  }
  caption {
    font-weight: 600;
    text-align: left;
  }
  th.number,
  td.number {
    padding: 5px 0 5px 10px;
    text-align: right;
  }
  .truncate {
    max-width: 160px;
  }
</style>
