<!-- @component One of an agent's cameras. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import Field from '../controls/Field.svelte';
  import NumberField from '../controls/NumberField.svelte';
  import type { AgentDraft } from './draft.svelte';
  import NumberGrid from './NumberGrid.svelte';
  import NumberList from './NumberList.svelte';
  import PathField from './PathField.svelte';
  import SensorSection from './SensorSection.svelte';

  const { agent, index }: { agent: AgentDraft; index: number } = $props();
  const camera = $derived((agent.entry.cameras ?? [])[index]);
  const isNew = untrack(() => camera.fromLidar.length === 0);
</script>

<SensorSection
  noun="camera"
  label="Camera {index + 1}"
  bind:name={camera.id}
  onremove={() => agent.removeCamera(index)}
>
  <PathField label="Images" value={camera.images} kinds={['folder']} onchoose={(path) => (camera.images = path)} />
  <details open={isNew}>
    <summary class="muted">Calibration and image times</summary>
    <div class="stack">
      <NumberGrid
        label="Intrinsics"
        keys={['fx', 'fy', 'cx', 'cy']}
        values={camera.intrinsics}
        onchange={(key, value) => (camera.intrinsics[key] = value)}
      />
      <NumberList
        label="Matrix from the {agent.settled.lidars ? 'poses’ frame' : 'LiDAR'} to the camera"
        hint="3 × 4, row by row, to x right, y down, z ahead"
        values={camera.fromLidar}
        counts={[12, 16]}
        onchange={(values) => (camera.fromLidar = values)}
      />
      <NumberList
        label="Distortion"
        hint="k1 k2 p1 p2 k3, or nothing"
        values={camera.distortion ?? []}
        counts={[2, 4, 5, 8]}
        onchange={(values) => (camera.distortion = values.length ? values : undefined)}
      />
      <PathField
        label="Image times"
        value={camera.times}
        placeholder="One image for each scan"
        onchoose={(path) => (camera.times = path)}
        onclear={() => (camera.times = undefined)}
      />
      <Field label="Image delay">
        <NumberField
          value={camera.timeOffset ?? 0}
          unit="s"
          step={0.01}
          onchange={(value) => (camera.timeOffset = value || undefined)}
        />
      </Field>
    </div>
  </details>
</SensorSection>

<style>
  summary {
    cursor: pointer;
  }
  details > div {
    margin-top: 8px;
    gap: 6px;
  }
</style>
