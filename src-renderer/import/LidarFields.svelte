<!-- @component One of an agent's further LiDARs. -->
<script lang="ts">
  import type { LidarEntry } from '../../src-shared/model/manifest';
  import Checkbox from '../controls/Checkbox.svelte';
  import Field from '../controls/Field.svelte';
  import NumberField from '../controls/NumberField.svelte';
  import Select from '../controls/Select.svelte';
  import { NO_PLACEMENT, type AgentDraft } from './draft.svelte';
  import NumberGrid from './NumberGrid.svelte';
  import PathField from './PathField.svelte';
  import SensorSection from './SensorSection.svelte';

  const { agent, index }: { agent: AgentDraft; index: number } = $props();
  const lidar: LidarEntry = $derived(agent.others[index]);
  const topics = $derived(lidar.scans === agent.entry.scans ? agent.topics?.clouds : undefined);
</script>

<SensorSection
  noun="LiDAR"
  label="LiDAR {index + 2}"
  bind:name={agent.others[index].id}
  onremove={() => agent.others.splice(index, 1)}
>
  {#if topics}
    <Field label="Cloud topic">
      <Select
        value={lidar.topic ?? ''}
        options={topics.map((value) => ({ value, label: value }))}
        onchange={(topic) => (lidar.topic = topic)}
      />
    </Field>
    <Checkbox
      label="Its mounting is not the one in the bag"
      checked={!!lidar.mounting}
      onchange={(on) => (lidar.mounting = on ? { ...NO_PLACEMENT } : undefined)}
    />
  {:else}
    <PathField label="Scans" value={lidar.scans} kinds={['folder']} onchoose={(path) => (lidar.scans = path)} />
    <PathField
      label="Scan times"
      value={lidar.times}
      placeholder="From file names or first LiDAR"
      onchoose={(path) => (lidar.times = path)}
      onclear={() => (lidar.times = undefined)}
    />
  {/if}
  {#if lidar.mounting || !topics}
    {@const mounting = lidar.mounting ?? NO_PLACEMENT}
    <NumberGrid
      label="Mounting"
      keys={['x', 'y', 'z', 'roll', 'pitch', 'yaw']}
      values={mounting}
      onchange={(key, value) => (lidar.mounting = { ...mounting, [key]: value })}
    />
  {/if}
  <Field label="Time offset">
    <NumberField
      value={lidar.timeOffset ?? 0}
      unit="s"
      step={0.01}
      onchange={(value) => (lidar.timeOffset = value || undefined)}
    />
  </Field>
</SensorSection>
