<script lang="ts">
  import Crosshair from '@lucide/svelte/icons/locate-fixed';
  import { counted } from '../../src-shared/wording';
  import Button from '../controls/Button.svelte';
  import Section from '../controls/Section.svelte';
  import { degrees } from '../format';
  import { agentColour, css } from '../scene/palette';
  import { getReview } from '../state/review.svelte';

  const review = getReview();
  const { hiddenAgents } = review.view;
</script>

<Section title="Agents" note={String(review.agents.length)}>
  {#each review.agents as { id, kind, scans }, i (id)}
    {@const offset = review.run.offsets.find(({ agent }) => agent === id)}
    <div>
      <div class="row">
        <label class="row grow" title="Show its points and its path">
          <input
            type="checkbox"
            style:--accent={css(agentColour(i))}
            checked={!hiddenAgents.has(i)}
            onchange={() => hiddenAgents.delete(i) || hiddenAgents.add(i)}
          />
          <span class="truncate">{id}</span>
        </label>
        <Button
          variant="quiet"
          icon={Crosshair}
          label="Follow {id}"
          pressed={review.following === i}
          onclick={() => (review.following = review.following === i ? undefined : i)}
        />
      </div>
      <p class="muted small">{kind}, {counted(scans.length, 'scan')}</p>
      {#if offset && offset.maxShift >= 0.005}
        <p class="muted small" title="How far alignment moved its supplied poses">
          aligned by {offset.meanShift.toFixed(2)} m on average, at most {offset.maxShift.toFixed(2)} m and {degrees(
            offset.maxTurn,
          ).toFixed(1)}°
        </p>
      {/if}
    </div>
  {/each}
</Section>

<style>
  .row {
    --control-height: 22px;
    gap: 8px;
  }
  p {
    margin-left: 21px;
  }
</style>
