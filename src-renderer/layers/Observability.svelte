<script lang="ts" module>
  import { rgb } from '../scene/palette';
  import type { LayerInfo } from './layer';
  import IncludeInExport from './optional/IncludeInExport.svelte';
  import { beliefLegend } from './optional/paint';
  import ProposeRegion from './optional/ProposeRegion.svelte';

  const COLOUR = rgb(0x7fb0e8);

  export const layer: LayerInfo = {
    id: 'observability',
    label: 'Observability',
    description: 'How well the agents together see each cell in this frame, be it free or occupied',
    kind: 'grid',
    legend: () => beliefLegend(COLOUR),
  };

  export { controls };
</script>

<script lang="ts">
  import { observabilityOf } from '../../src-shared/grid/free-space';
  import Belief from './optional/Belief.svelte';
</script>

{#snippet controls()}
  <ProposeRegion />
  <IncludeInExport changes={{ observability: true }} />
{/snippet}

<Belief name="Observability" colour={COLOUR} beliefOf={observabilityOf} />
